import { expect, test } from 'vitest';
import { useSite } from '../support/site.js';

const site = useSite();

test('the built-in mail lists the fields under their labels, as text and HTML', async () => {
  const form = site.form({ fields: { message: { label: 'Your message' }, name: { label: 'Your name' } } });
  await form.post({ name: 'Ann <b>', message: 'one\r\ntwo', extra: 'x', _next: '/thanks' });
  const [mail] = await form.mails();
  expect(mail.text).toMatch(/^Your name: Ann <b>\nYour message: one\ntwo\nextra: x\n\n/);
  expect(mail.html).toContain('Ann &lt;b&gt;');
  expect(mail.html).toMatch(/one<br>\s*two/);
  expect(mail.text).not.toContain('/thanks');
});

test('a text template sees the documented variables, unescaped', async () => {
  const template =
    '{{ fields.m }}|{{ ticket }}|{{ id }}|{{ form }}|{{ env.REMOTE_ADDR }}|{{ fields.size }}|{% for f in fields %}{{ f[0] }}={{ f[1] }};{% endfor %}';
  const form = site.form({ mail: { template: 'mail.txt' } }, { 'mail.txt': template });
  const { json } = await form.ask('m=a<b&2=x&1=y&1=z');
  const [mail] = await form.mails();
  expect(mail.text.trim()).toBe(`a<b|1|${json.id}|${form.name}|127.0.0.1||m=a<b;2=x;1=y, z;`);
  expect(mail.html).toBe(false);
});

test('dates are in the form’s time zone', async () => {
  const form = site.form({
    timezone: 'Asia/Kolkata',
    mail: { subject: '{{ date }} / {{ date | date: "%H:%M" }}' },
  });
  await form.post('m=hi');
  const [{ receivedAt }] = await form.records();
  const local = new Date(Date.parse(receivedAt) + 5.5 * 3600_000).toISOString();
  expect((await form.mails())[0].subject).toBe(
    `${local.slice(0, 10)} ${local.slice(11, 19)} +05:30 / ${local.slice(11, 16)}`,
  );
});

test('an HTML template gives HTML and a text part made from it', async () => {
  const template =
    '<h1>From {{ fields.name }}</h1><table><tr><th>Says</th><td>{{ fields.m | newline_to_br }}</td></tr></table>';
  const form = site.form({ mail: { template: 'mail.html' } }, { 'mail.html': template });
  await form.post({ name: 'A & <B>', m: 'one\ntwo' });
  const [mail] = await form.mails();
  expect(mail.html).toContain('<h1>From A &amp; &lt;B&gt;</h1>');
  expect(mail.text.trim()).toBe('From A & <B>\n\nSays one\ntwo');
});

test.each([
  ['missing', {}],
  ['unclosed', { 'mail.txt': '{% if fields.m %}' }],
  ['missing its include', { 'mail.txt': '{% include "gone.txt" %}' }],
  ['including the settings', { 'mail.txt': '{% include "form.yaml" %}' }],
  [
    'including from outside its folder',
    { 'mail.txt': '{% include "../outside.txt" %}', '../outside.txt': 'x' },
  ],
  ['including what the visitor names', { 'mail.txt': '{% include fields.m %}' }],
  [
    'endless',
    {
      'mail.txt':
        '{% for i in (1..9000) %}{% for j in (1..9000) %}xxxxxxxxxxxxxxxxxxxxxxxxxxxx{% endfor %}{% endfor %}',
    },
  ],
])('a template that is %s gives way to the built-in one, and is logged', async (_, files) => {
  const form = site.form({ mail: { template: 'mail.txt' }, success: { template: 'mail.txt' } }, files);
  const reply = await form.post('m=confidential');
  expect(reply.text).toContain('Thank you');
  expect((await form.mails())[0].text).toContain('m: confidential');
  expect(form.logs()).toContainEqual(expect.objectContaining({ level: 'error', file: 'mail.txt' }));
  expect(JSON.stringify(site.logs)).not.toContain('confidential');
});

test('a receipt is a mail of its own, and by default repeats nothing that was typed', async () => {
  const form = site.form({ receipt: true, ticket: { start: 6 } });
  await form.post({ name: 'Buy pills', email: 'ann@example.org', m: 'at pills.example' });
  const [owner, receipt] = await form.mails();
  expect(owner.destinations).toEqual(['owner@example.com']);
  expect(receipt.destinations).toEqual(['ann@example.org']);
  expect(receipt.subject).toMatch(/^\[#7\] /);
  expect(receipt.raw).not.toMatch(/pills|owner@/);
});

test('a receipt takes the owner’s subject and template, and needs an address', async () => {
  const form = site.form(
    { receipt: { subject: 'Got it', template: 'r.txt' } },
    { 'r.txt': 'Dear {{ fields.name }}' },
  );
  await form.post({ name: 'Ann', email: 'ann@example.org' });
  await form.post({ name: 'Bo', email: 'none' });
  const mails = await form.mails();
  expect(mails.map(({ destinations }) => destinations[0])).toEqual([
    'owner@example.com',
    'ann@example.org',
    'owner@example.com',
  ]);
  expect([mails[1].subject, mails[1].text.trim()]).toEqual(['Got it', 'Dear Ann']);
});

test('mail: false stores the record and sends nothing', async () => {
  const form = site.form({ mail: false });
  await form.post('m=hi');
  expect([(await form.records()).length, (await form.mails()).length]).toEqual([1, 0]);
});
