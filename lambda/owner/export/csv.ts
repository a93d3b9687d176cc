import type { FormRecord } from '../../records/record.ts';
import { asText, csvLine } from './cells.ts';
import type { ExportFormat } from './format.ts';

const BUILT_IN_COLUMNS = ['id', 'ticket', 'receivedAt', 'status'] as const;
/** Without it, Excel reads the file in the system's code page. */
const BYTE_ORDER_MARK = '\ufeff';

/** Reads the records twice: once for the columns and once for the rows. */
export const csv: ExportFormat = async function* (readRecords) {
  const { names, newestId } = await survey(readRecords());
  yield BYTE_ORDER_MARK + line([...BUILT_IN_COLUMNS, ...headingsOf([...names])]);
  for await (const record of readRecords()) {
    const values = valuesByName(record);
    // The columns do not provide for what was stored after the first reading. The next export has it.
    if (record.id > newestId || [...values.keys()].some((name) => !names.has(name))) continue;
    yield line([
      ...BUILT_IN_COLUMNS.map((column) => record[column]),
      ...[...names].map((name) => values.get(name)?.join(', ') ?? ''),
    ]);
  }
};

/** Controls get columns too, after the answers, since `_replyto` may be the only place with an address. */
async function survey(records: AsyncIterable<FormRecord>): Promise<{ names: Set<string>; newestId: string }> {
  const [answers, controls] = [new Set<string>(), new Set<string>()];
  let newestId = '';
  for await (const record of records) {
    for (const [name] of record.fields) answers.add(name);
    for (const { field } of record.files) answers.add(field);
    for (const [name] of record.controls) controls.add(name);
    if (record.id > newestId) newestId = record.id;
  }
  return { names: new Set([...answers, ...controls]), newestId };
}

/** A field's own name, unless another column has it: then `fields.NAME`, as in a template. */
function headingsOf(names: string[]): string[] {
  const ownNames = new Set(names);
  const taken = new Set<string>([...BUILT_IN_COLUMNS, '']);
  return names.map((name) => {
    let heading = name;
    while (taken.has(asText(heading)) || (heading !== name && ownNames.has(heading)))
      heading = `fields.${heading}`;
    taken.add(asText(heading));
    return heading;
  });
}

function valuesByName({ fields, controls, files }: FormRecord): Map<string, string[]> {
  const values = new Map<string, string[]>();
  for (const [name, value] of [
    ...fields,
    ...files.map(({ field, filename }) => [field, filename] as const),
    ...controls,
  ]) {
    values.set(name, [...(values.get(name) ?? []), value]);
  }
  return values;
}

const line = (cells: string[]): string => `${csvLine(cells)}\r\n`;
