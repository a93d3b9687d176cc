import { expect, test } from 'vitest';
import { formdocket } from '../support/command.js';
import { ownSite } from '../support/instance.js';
import { asStack, queryService } from '../support/stack.js';

const ofDomain = (value) => ({ entry: [{ key: 'example.com', value }] });
const verification = (VerificationStatus) => ({
  GetIdentityVerificationAttributes: { VerificationAttributes: ofDomain({ VerificationStatus }) },
});
const dkim = (DkimEnabled) => ({
  GetIdentityDkimAttributes: { DkimAttributes: ofDomain({ DkimEnabled, DkimVerificationStatus: 'Success' }) },
});
const quota = (Max24HourSend, SentLast24Hours) => ({ GetSendQuota: { Max24HourSend, SentLast24Hours } });
const HEALTHY = {
  GetAccountSendingEnabled: { Enabled: 'true' },
  ...quota('50000', '3'),
  ...verification('Success'),
  ...dkim('true'),
};

test.each([
  ['good health', {}, 0, /0 faults, 0 warnings/],
  ['a pause', { GetAccountSendingEnabled: { Enabled: 'false' } }, 1, /fault +SES has paused.*\n +→ /],
  ['a spent quota', quota('1000', '1000'), 1, /fault +1000 of the daily quota/],
  ['the sandbox', quota('200', '0'), 1, /SES sandbox.*fault +The recipient owner@example.org/s],
  ['an unverified sender', verification('Pending'), 1, /forms@example.com is not verified.*\n.*Pending/],
  ['no DKIM', dkim('false'), 0, /warning +Mail from forms@example.com has no DKIM/],
  ['a denial', { GetSendQuota: undefined }, 1, /Could not check the quota.*signed with DKIM/s],
])('against a stand-in for SES, reports %s', async (_, answers, status, pattern) => {
  const site = await ownSite();
  site.form({ mail: { to: 'owner@example.org' } });
  const env = {
    ...(await asStack(site)),
    AWS_ENDPOINT_URL_SES: await queryService({ ...HEALTHY, ...answers }),
  };
  expect(await formdocket(['doctor', '--stack', 'S'], { env })).toMatchObject({
    status,
    stdout: expect.stringMatching(pattern),
  });
});

test('on local data, finds broken settings, a stuck outbox and failures', async () => {
  const site = await ownSite();
  const run = () => formdocket(['doctor', '--data', site.data, '--templates', site.templates]);
  const form = site.form();
  await form.post({ name: 'Ann' });
  expect(await run()).toMatchObject({ status: 0, stdout: expect.stringContaining('SES is local') });

  const [record] = await form.records();
  const outboxes = [
    { state: 'pending', dueAt: 1 },
    { state: 'failed', history: [{ at: 1, event: 'Illegal address' }] },
  ];
  for (const [at, delivery] of outboxes.entries())
    await site.store.create({ ...record, id: record.id + at, outbox: [{ attempts: 1, ...delivery }] });
  site.form({ mial: 1 });
  const { status, stdout } = await run();
  expect(status).toBe(1);
  expect(stdout).toMatch(/mial.*outbox is stuck.*Delivery failed.*Illegal address.*3 faults/s);
});
