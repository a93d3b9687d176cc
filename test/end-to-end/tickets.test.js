import { join } from 'node:path';
import { expect, test } from 'vitest';
import { exported, startDev } from '../support/command.js';
import { MAIL, post, tempFolder } from '../support/site.js';

test('200 posts at once get 200 consecutive tickets, and numbering goes on after a kill', async () => {
  const folder = tempFolder({
    'templates/bugs/form.yaml': { mail: MAIL, rate_limit: false, ticket: { start: 1000 } },
  });
  const ticketFor = async ({ url }, n) =>
    Number((await post(`${url}/f/bugs`, { n }, { accept: 'application/json' })).json.ticket);
  const range = (length) => Array.from({ length }, (_, n) => 1001 + n);

  const first = await startDev([], { cwd: folder });
  const tickets = await Promise.all(range(200).map((n) => ticketFor(first, n)));
  expect(tickets.sort()).toEqual(range(200));
  await first.kill();

  expect(await ticketFor(await startDev([], { cwd: folder }), 'after')).toBe(1201);
  const records = await exported('bugs', join(folder, '.formdocket'));
  expect(records.map(({ ticket }) => Number(ticket)).sort()).toEqual(range(201));
});
