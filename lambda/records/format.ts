import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { Item, Key } from '../aws/table.ts';
import type { Delivery, FormRecord, Submission } from './record.ts';

/** Every item in the table carries this as `v`. docs/architecture.md describes the items. */
export const FORMAT_VERSION = 1;

/** Shorter bodies stay readable in the AWS console. Escapes can make JSON six times the size of its text. */
const COMPRESS_FROM_BYTES = 32 * 1024;

export const recordKey = (form: string, id: string): Key => ({ pk: `form#${form}`, sk: id });

export function encodeBody({ fields, controls, env, mails }: Submission): string | Buffer {
  const json = JSON.stringify({ fields, controls, env, mails });
  return Buffer.byteLength(json) < COMPRESS_FROM_BYTES ? json : deflateRawSync(json);
}

export function toItem(record: FormRecord): Item & Key {
  const { form, id, ticket, receivedAt, status } = record;
  const outbox = JSON.stringify(record.outbox);
  return {
    ...recordKey(form, id),
    v: FORMAT_VERSION,
    ticket,
    receivedAt,
    status,
    outbox,
    body: encodeBody(record),
  };
}

export function fromItem(item: Item): FormRecord {
  if (item.v !== FORMAT_VERSION) {
    throw new Error(`Record ${item.sk} has format version ${item.v}, which needs a newer Formdocket`);
  }
  const json = typeof item.body === 'string' ? item.body : inflateRawSync(item.body as Uint8Array).toString();
  return {
    id: item.sk as string,
    form: (item.pk as string).slice('form#'.length),
    ticket: item.ticket as string,
    status: item.status as FormRecord['status'],
    receivedAt: item.receivedAt as string,
    ...(JSON.parse(json) as Pick<Submission, 'fields' | 'controls' | 'env' | 'mails'>),
    outbox: JSON.parse(item.outbox as string) as Delivery[],
  };
}
