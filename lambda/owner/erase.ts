import { forgetSubscriber } from '../lists/subscribers.ts';
import type { FormRecord } from '../records/record.ts';
import type { Services } from '../services.ts';
import { eraseRecord } from '../uploads/file-store.ts';
import { listsOf } from './forms.ts';

/** As a whole address, so that ann@example.com does not take joann@example.com along. */
export function mentions({ fields, controls }: FormRecord, address: string): boolean {
  const wanted = address.trim().toLowerCase();
  const words = (text: string): string[] =>
    text
      .toLowerCase()
      .split(/[\s,;:<>()"[\]]+/)
      .map((word) => word.replace(/\.$/, ''));
  return [...fields, ...controls].some(([, value]) => words(value).includes(wanted));
}

/** Erases each record of these forms that holds the address, with its files, and the address's place on their lists. */
export async function eraseAddress(
  services: Services,
  forms: readonly string[],
  address: string,
): Promise<number> {
  let erased = 0;
  for (const form of forms) {
    for await (const record of services.records.list(form)) {
      if (!mentions(record, address)) continue;
      await eraseRecord(services, record);
      erased++;
    }
    for (const list of listsOf(await services.forms.loadOrBare(form)))
      await forgetSubscriber(services.table, list, address.trim());
  }
  return erased;
}
