import { requeued } from '../delivery/outbox.ts';
import type { FormRecord } from '../records/record.ts';
import type { RecordStore } from '../records/record-store.ts';

/** Takes a record out of spam, and the next sweep sends its mail. False when it is not held. */
export async function releaseSpam(records: RecordStore, record: FormRecord): Promise<boolean> {
  const released = await records.change(record, (current) =>
    current.status === 'spam'
      ? { ...requeued(current, ['held'], 'released', Date.now()), status: 'accepted' }
      : undefined,
  );
  return released !== undefined;
}

/** Queues again each mail that failed or bounced. False when there is none. */
export async function resendFailed(records: RecordStore, record: FormRecord): Promise<boolean> {
  const queued = await records.change(record, (current) => {
    const next = requeued(current, ['failed', 'bounced'], 'queued again', Date.now());
    return next.outbox.some((delivery, at) => delivery !== current.outbox[at]) ? next : undefined;
  });
  return queued !== undefined;
}
