import { openBucket } from '../aws/bucket.ts';
import type { ClientConfig } from '../aws/client-config.ts';
import { openMailer } from '../aws/mailer.ts';
import { openTable } from '../aws/table.ts';
import { cachedFiles } from '../forms/file-cache.ts';
import { FormLibrary } from '../forms/form-library.ts';
import { RecordStore } from '../records/record-store.ts';
import type { Services } from '../services.ts';
import type { Telemetry } from '../telemetry.ts';

/** All that differs between AWS and a laptop. */
export interface Runtime {
  baseUrl: string;
  table: string;
  templatesBucket: string;
  clients: Record<'s3' | 'ses' | 'dynamodb', ClientConfig>;
  /** How long a file from S3 is used before its ETag is checked again. */
  freshMilliseconds: number;
  telemetry: Telemetry;
}

export function connect({ baseUrl, clients, telemetry, ...runtime }: Runtime): Services {
  const table = openTable(runtime.table, clients.dynamodb);
  const templates = openBucket(runtime.templatesBucket, clients.s3);
  return {
    baseUrl,
    forms: new FormLibrary(cachedFiles(templates, runtime.freshMilliseconds, telemetry), telemetry),
    table,
    records: new RecordStore(table),
    mailer: openMailer(clients.ses),
    telemetry,
  };
}
