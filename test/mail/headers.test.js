import { expect, test } from 'vitest';
import { useSite } from '../support/site.js';

const site = useSite();

async function mailOf(body, settings, files) {
  const form = site.form(settings, files);
  expect((await form.post(body)).status).toBe(200);
  const mails = await form.mails();
  expect(mails).toHaveLength(1);
  return mails[0];
}

test('to, cc and bcc all get the mail, and no header gives the bcc away', async () => {
  const mail = await mailOf('m=hi', {
    mail: {
      to: ['"Lee, Ann" <ann@example.com>', 'bo@example.com'],
      cc: 'Zoë <zoe@bücher.example>',
      bcc: 'hidden@example.com',
      priority: 1,
    },
  });
  expect(mail.destinations).toEqual([
    'ann@example.com',
    'bo@example.com',
    'zoe@xn--bcher-kva.example',
    'hidden@example.com',
  ]);
  expect(mail.to.value).toEqual([
    { name: 'Lee, Ann', address: 'ann@example.com' },
    { name: '', address: 'bo@example.com' },
  ]);
  expect(mail.cc.value[0].name).toBe('Zoë');
  expect(mail.raw).not.toContain('hidden@');
  expect(mail.raw).toMatch(/^X-Priority: 1\r$/m);
});

test.each(['email', 'Email', '_replyto', '_REPLYTO'])(
  '%s goes into Reply-To, and From stays the owner’s',
  async (name) => {
    const mail = await mailOf(`${name}=x@yahoo.com&m=hi`);
    expect(mail.from.value).toEqual([{ name: 'Example site', address: 'forms@example.com' }]);
    expect(mail.source).toBe('forms@example.com');
    expect(mail.replyTo.value).toEqual([{ name: '', address: 'x@yahoo.com' }]);
    expect(mail.text).toContain('x@yahoo.com');
  },
);

test('_replyto comes before email', async () => {
  expect((await mailOf('email=a@example.org&_replyto=b@example.org')).replyTo.text).toBe('b@example.org');
});

test.each([
  '',
  'Karen Chan',
  'a@example.org, b@example.org',
  'a@example.org\r\nBcc: b@example.org',
  'é@example.org',
])('email=%j is delivered without Reply-To', async (email) => {
  const mail = await mailOf({ email, m: 'hi' });
  expect(mail.replyTo).toBeUndefined();
  expect(mail.destinations).toEqual(['owner@example.com']);
});

test.each(['Chan, Karen', 'A "B" \\ <c@example.net>', 'Ünal; 山田'])(
  'the name %s is one display name',
  async (name) => {
    const mail = await mailOf(
      { name, email: 'k@example.org' },
      { mail: { from: '{{ fields.name }} <forms@example.com>' } },
    );
    expect(mail.replyTo.value).toEqual([{ name, address: 'k@example.org' }]);
    expect(mail.from.value).toEqual([{ name, address: 'forms@example.com' }]);
  },
);

test('a line break in a name or a subject is a space, and makes no header', async () => {
  const mail = await mailOf({
    name: 'Ann\r\nX-Evil: 1',
    email: 'a@example.org',
    _subject: 'Hi\nBcc: b@example.org',
  });
  expect(mail.replyTo.value[0].name).toBe('Ann X-Evil: 1');
  expect(mail.subject).toBe('Hi Bcc: b@example.org');
  expect([...mail.headers.keys()].filter((key) => /evil|bcc/.test(key))).toEqual([]);
});

test.each(['Привет مرحبا 日本語 😀', '=?utf-8?B?SGk=?=', '{{ ticket }} {% if %}', 'x'.repeat(400)])(
  'the subject and text %s arrive as typed, in 7 bits and short lines',
  async (text) => {
    const mail = await mailOf({ _subject: text, m: text.repeat(9) });
    expect(mail.subject).toBe(text);
    expect(mail.text).toContain(text.repeat(9));
    expect(mail.raw).toMatch(/^(?:[\t -~]{0,200}\r\n)+$/);
  },
);

test('a subject that no header carries whole is in the body', async () => {
  const long = 'word '.repeat(2000).trim();
  expect((await mailOf({ _subject: long, m: 'hi' })).text).toContain(long);
  expect((await mailOf('_subject=one&_subject=another&m=hi')).text).toContain('another');
  const overruled = await mailOf({ _subject: 'Mine', m: 'hi' }, { mail: { subject: 'The owner’s' } });
  expect(overruled.subject).toBe('The owner’s');
  expect(overruled.text).toContain('Mine');
});

test.each([
  [{ start: 1042 }, '1043', '[#1043] Hi'],
  [{ start: 254, hex: true }, 'FF', '[#FF] Hi'],
  [undefined, '1', 'Hi'],
])('ticket: %j gives ticket %s and the subject %s', async (ticket, number, subject) => {
  const form = site.form({ ticket });
  expect((await form.ask('_subject=Hi&m=x')).json.ticket).toBe(number);
  expect((await form.mails())[0].subject).toBe(subject);
});

test('raising the start jumps ahead, and lowering it repeats no ticket', async () => {
  const form = site.form();
  const tickets = [];
  for (const start of [5, 100, 0]) {
    form.write({ 'form.yaml': { mail: false, ticket: { start } } });
    tickets.push((await form.ask({ start })).json.ticket);
  }
  expect(tickets).toEqual(['6', '101', '102']);
});
