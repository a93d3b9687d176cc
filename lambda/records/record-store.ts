import type { Table } from '../aws/table.ts';
import { fromItem, recordKey, toItem } from './format.ts';
import type { FormRecord } from './record.ts';

export class RecordStore {
  readonly #table: Table;

  constructor(table: Table) {
    this.#table = table;
  }

  async create(record: FormRecord): Promise<void> {
    await this.#table.put(toItem(record));
  }

  async saveOutbox({ form, id, outbox }: FormRecord): Promise<void> {
    await this.#table.update(recordKey(form, id), 'SET #outbox = :outbox', {
      condition: 'attribute_exists(pk)',
      values: { outbox: JSON.stringify(outbox) },
    });
  }

  /** Oldest first. */
  async *list(form: string): AsyncIterable<FormRecord> {
    const { pk } = recordKey(form, '');
    for await (const item of this.#table.query({ where: 'pk = :pk', values: { pk } })) yield fromItem(item);
  }
}
