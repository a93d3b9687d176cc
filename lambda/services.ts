import type { Mailer } from './aws/mailer.ts';
import type { Table } from './aws/table.ts';
import type { FormLibrary } from './forms/form-library.ts';
import type { RecordStore } from './records/record-store.ts';
import type { Telemetry } from './telemetry.ts';

/** What the steps reach the outside world through. One set lives as long as an instance. */
export interface Services {
  /** The public address of the API, with no slash at the end. */
  baseUrl: string;
  forms: FormLibrary;
  table: Table;
  records: RecordStore;
  mailer: Mailer;
  telemetry: Telemetry;
}
