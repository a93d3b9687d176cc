import type { Key } from '../aws/table.ts';
import { FILES_PREFIX } from '../deployment.ts';
import { dueAttributes } from '../records/due-index.ts';
import { KEY_WINDOW } from '../records/duplicates.ts';
import { FORMAT_VERSION, recordKey } from '../records/format.ts';
import type { FormRecord, StoredFile } from '../records/record.ts';
import type { Services } from '../services.ts';
import { HOUR } from '../time.ts';
import type { FileFacts } from './check-uploads.ts';

export interface IncomingFile extends FileFacts {
  bytes: Buffer;
}

type Stores = Pick<Services, 'table' | 'files' | 'records'>;

const NOTE_PREFIX = 'upload#';

/** No visitor's text is in a key, and a repeat of the post writes the same ones. */
const fileKey = (form: string, id: string, position: number): string =>
  `${FILES_PREFIX}${form}/${id}/${position}`;

/** Files go in before their record does. A note makes the sweep delete them if the record never follows. */
export async function storeFiles(
  { table, files }: Stores,
  form: string,
  id: string,
  incoming: readonly IncomingFile[],
): Promise<StoredFile[]> {
  if (incoming.length === 0) return [];
  const note = { pk: NOTE_PREFIX + form, sk: id };
  await table.put({
    ...note,
    v: FORMAT_VERSION,
    count: incoming.length,
    ...dueAttributes(note, Date.now() + KEY_WINDOW + HOUR),
  });
  return Promise.all(
    incoming.map(async ({ bytes, ...facts }, position) => {
      const key = fileKey(form, id, position);
      await files.put(key, bytes);
      return { ...facts, key };
    }),
  );
}

export const isUploadNote = ({ pk }: Key): boolean => pk.startsWith(NOTE_PREFIX);

export async function settleUploadNote({ table, files, records }: Stores, key: Key): Promise<void> {
  const form = key.pk.slice(NOTE_PREFIX.length);
  const orphans = (await records.at(recordKey(form, key.sk)))
    ? 0
    : Number((await table.get(key))?.count ?? 0);
  for (let position = 0; position < orphans; position++) await files.delete(fileKey(form, key.sk, position));
  await table.delete(key);
}

/** Files first: if this is cut short, the record is still there to try again from. */
export async function eraseRecord({ files, records }: Stores, record: FormRecord): Promise<void> {
  await Promise.all(record.files.map(({ key }) => files.delete(key)));
  await records.delete(record);
}
