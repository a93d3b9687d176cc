import fc from 'fast-check';
import MailComposer from 'nodemailer/lib/mail-composer';
import { expect, test } from 'vitest';
import { mimeText } from '../../lambda/delivery/mime-text.ts';
import { holds, madeOf, visitorText } from './arbitraries.js';

const body = fc
  .oneof(visitorText, madeOf(['a'.repeat(37), ' ', '\t', '\n', '=', '.', 'é', '山'], 30))
  .map((text) => text.replace(/\r\n?|\n/g, '\r\n'));
const attachment = fc
  .uint8Array({ maxLength: 200, size: 'max' })
  .map((bytes) => ({ filename: 'é.txt', content: Buffer.from(bytes), contentTransferEncoding: 'base64' }));
const mail = fc.record({
  text: body,
  html: fc.option(body),
  attachments: fc.array(attachment, { maxLength: 2 }),
});

test('a mail written without streams is what the library writes, but for where a long line is folded', () =>
  holds(
    fc.asyncProperty(mail, async (parts) => {
      const tree = new MailComposer({ from: 'a@example.com', ...parts }).compile();
      const [ours, theirs] = [mimeText(tree), String(await tree.build())];
      expect(ours.replaceAll('=\r\n', '')).toBe(theirs.replaceAll('=\r\n', ''));
      expect(ours).not.toMatch(/[^\r\n]{77}|[^\r]\n|\r[^\n]/);
    }),
  ));
