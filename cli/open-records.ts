import { stackOutput } from '../lambda/aws/stack-outputs.ts';
import { openTable } from '../lambda/aws/table.ts';
import { RecordStore } from '../lambda/records/record-store.ts';
import { CliError } from './cli-error.ts';
import { LOCAL_TABLE, visitData } from './local/data-folder.ts';
import { localClientConfig } from './local/local-clients.ts';

export interface OpenRecords {
  store: RecordStore;
  close(): Promise<void>;
}

/** The records of a deployed stack when one is named, else those of the data folder. */
export async function openRecords({ data, stack }: { data: string; stack?: string }): Promise<OpenRecords> {
  if (stack === undefined) {
    const { endpoint, close } = await visitData(data);
    return { store: new RecordStore(openTable(LOCAL_TABLE, localClientConfig(endpoint))), close };
  }
  const tableName = await stackOutput(stack, 'table').catch((cause: Error) => {
    throw new CliError(`Cannot read the stack ${stack}: ${cause.message}`, { cause });
  });
  return { store: new RecordStore(openTable(tableName, {})), close: () => Promise.resolve() };
}
