import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type { ClientRequest } from 'node:http';
import { composeMail } from '../delivery/mime.ts';
import { parseMailboxes } from '../mailboxes.ts';

const CALL_STARTED = 'http.client.request.start';

async function composeAndDiscard(): Promise<void> {
  const to = parseMailboxes('Example site <forms@example.com>').valid;
  const [from] = to;
  if (!from) return;
  const plan = { kind: 'owner' as const, from, to, cc: [], bcc: [], subject: 'Subject' };
  await composeMail(plan, { text: 'Text', html: `<p>${'Text '.repeat(20)}</p>` }, [], {
    form: 'form',
    id: 'id',
    ticket: '1',
  });
}

/**
 * Code is slow the first time that it runs, and composing a mail is the slowest step of a first post.
 * This runs it once while the instance waits for its first answer from S3.
 */
export function rehearseDuringFirstCall(): void {
  subscribe(CALL_STARTED, function onCall(message) {
    unsubscribe(CALL_STARTED, onCall);
    const { request } = message as { request: ClientRequest };
    // Any sooner would hold up this call, or the one that is made beside it.
    request.once('finish', () => setImmediate(() => composeAndDiscard().catch(() => undefined)));
  });
}
