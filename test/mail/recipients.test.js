import { expect, test } from 'vitest';
import { useSite } from '../support/site.js';

const site = useSite();
const allow = { recipients: ['*@example.com', 'team-*@*.example.net'] };

test('of the addresses in _cc the allowed ones get the mail, which lists those left out', async () => {
  const form = site.form({ allow });
  const refused = [
    'x@example.com.evil.test',
    'x@notexample.com',
    'v%evil.test@example.com',
    'team-a@example.net',
    'nonsense',
  ];
  await form.post({ m: 'hi', _cc: ['Sales@EXAMPLE.com', ...refused, 'team-a@eu.example.net'].join(',') });
  const [mail] = await form.mails();
  expect(mail.destinations).toEqual(['owner@example.com', 'Sales@example.com', 'team-a@eu.example.net']);
  for (const address of refused) expect(mail.text).toContain(address);
});

test('without an allow-list, _cc reaches nobody new', async () => {
  const form = site.form();
  await form.post({ m: 'hi', _cc: 'other@example.com' });
  expect((await form.mails())[0].destinations).toEqual(['owner@example.com']);
});

test('the owner’s cc wins over the request’s, and a bcc stays hidden', async () => {
  const form = site.form({ allow, mail: { cc: 'boss@example.com' } });
  await form.post({ m: 'hi', _cc: 'other@example.com' });
  expect((await form.mails())[0].destinations).toEqual(['owner@example.com', 'boss@example.com']);
  const hidden = site.form({ mail: { bcc: 'archive@example.com' } });
  await hidden.post({ m: 'hi', _cc: 'archive@example.com' });
  expect((await hidden.mails())[0].cc).toBeUndefined();
});

test('a request cannot take the mail past SES’s 50 recipients', async () => {
  const form = site.form({ allow });
  await form.post({ m: 'hi', _cc: Array.from({ length: 60 }, (_, n) => `p${n}@example.com`).join() });
  const [mail] = await form.mails();
  expect(mail.destinations).toHaveLength(50);
  expect(mail.text).toContain('p59@example.com');
});

test('Liquid may choose among addresses that the owner wrote out', async () => {
  const to = '{% if fields.topic == "sales" %}sales@example.org{% else %}help@example.org{% endif %}';
  const form = site.form({ mail: { to } });
  await form.post({ topic: 'sales' });
  expect((await form.mails())[0].destinations).toEqual(['sales@example.org']);
});

test.each([
  ['{{ fields.who }}', 'ann@example.com', 200],
  ['{{ fields.who }}', 'victim@evil.test', 403],
  ['{{ fields.who }}@example.com', 'ann', 200],
  ['{{ fields.who }}@example.com', 'victim@evil.test, ann', 403],
])('to: %s with %s must pass the allow-list', async (to, who, status) => {
  const form = site.form({ allow, mail: { to } });
  expect((await form.post({ who })).status).toBe(status);
  expect((await form.mails()).flatMap((mail) => mail.destinations)).toEqual(
    status === 200 ? ['ann@example.com'] : [],
  );
});
