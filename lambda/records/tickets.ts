import type { Table } from '../aws/table.ts';
import { FORMAT_VERSION } from './format.ts';

/** The next number of an atomic counter. Raising `start` jumps ahead; lowering it never repeats a number. */
export async function nextNumber(table: Table, counter: string, start: number): Promise<number> {
  const key = { pk: `counter#${counter}`, sk: 'counter' };
  const values = { start, first: start + 1, one: 1, v: FORMAT_VERSION };
  const changed =
    (await table.update(key, 'SET #last = if_not_exists(#last, :start) + :one, v = :v', {
      condition: 'attribute_not_exists(#last) OR #last >= :start',
      values,
    })) ?? (await table.update(key, 'SET #last = :first', { condition: '#last < :start', values }));
  // Both fail only when another instance has just made the jump.
  return changed ? (changed.last as number) : nextNumber(table, counter, start);
}

export async function nextTicket(
  table: Table,
  form: string,
  { start = 0, hex = false }: { start?: number; hex?: boolean } = {},
): Promise<string> {
  return (await nextNumber(table, `ticket#${form}`, start)).toString(hex ? 16 : 10).toUpperCase();
}
