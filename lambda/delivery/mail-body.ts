import { isHtmlFile } from '../forms/file-names.ts';
import type { Submission } from '../records/record.ts';
import {
  type Line,
  linesAsHtml,
  linesAsText,
  type MailBody,
  ownerMail,
  receiptMail,
} from '../render/built-in-mail.ts';
import { toText } from '../render/pieces.ts';
import type { Renderer } from '../render/renderer.ts';
import { toHtml } from '../render/to-html.ts';
import type { MailPlan } from './mail-plan.ts';

async function textFromHtml(html: string): Promise<string> {
  const { convert } = await import('html-to-text');
  const headings = [1, 2, 3, 4, 5, 6].map((level) => ({
    selector: `h${level}`,
    options: { uppercase: false },
  }));
  return convert(html, {
    wordwrap: false,
    selectors: [
      ...headings,
      { selector: 'title', format: 'skip' },
      { selector: 'a', options: { hideLinkHrefIfSameAsText: true } },
      // Aligned columns would pad every row to the length of the longest answer.
      { selector: 'tr', format: 'block', options: { leadingLineBreaks: 1, trailingLineBreaks: 1 } },
      ...['td', 'th'].map((selector) => ({ selector, format: 'inlineSurround', options: { suffix: ' ' } })),
      ...['dt', 'dd'].map((selector) => ({
        selector,
        format: 'block',
        options: { leadingLineBreaks: 1, trailingLineBreaks: 1 },
      })),
    ],
  });
}

function beforeBodyEnd(html: string, addition: string): string {
  const end = html.search(/<\/body\s*>/i);
  return end === -1 ? html + addition : html.slice(0, end) + addition + html.slice(end);
}

export async function mailBody(
  plan: MailPlan,
  { controls }: Submission,
  renderer: Renderer,
  fileLines: readonly Line[],
): Promise<MailBody> {
  const { say } = renderer.form;
  const remarks = (plan.notes ?? []).map(
    ({ text, value }): Line => ({
      label: say(text),
      value: typeof value === 'string' ? value : (controls[value]?.[1] ?? ''),
    }),
  );
  const notes = [...fileLines, ...remarks];
  const pieces = await renderer.file(plan.template);
  if (!pieces)
    return plan.kind === 'owner' ? ownerMail(renderer.view, notes, say) : receiptMail(renderer.view, say);

  const footnotes = notes.length > 0 ? `\n\n${linesAsText(notes)}` : '';
  if (!isHtmlFile(plan.template ?? '')) return { text: toText(pieces) + footnotes };
  const html = toHtml(pieces);
  return {
    text: (await textFromHtml(html)) + footnotes,
    html: beforeBodyEnd(html, linesAsHtml(notes).toString()),
  };
}
