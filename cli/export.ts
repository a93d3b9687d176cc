import { type Command, Option } from 'commander';
import type { FormRecord } from '../lambda/records/record.ts';
import { csv } from './export/csv.ts';
import { jsonl } from './export/jsonl.ts';
import { writeOut } from './export/write-out.ts';

const FORMATS = { jsonl, csv };

interface ExportOptions {
  format: keyof typeof FORMATS;
  spam?: boolean;
  data: string;
  stack?: string;
}

const HELP = `
In CSV, the values of a repeated field share a cell, a field named like a built-in
column is headed fields.NAME, and an apostrophe goes before text that a spreadsheet
would run as a formula. JSON lines hold every value exactly as it was posted.

Examples:
  formdocket export contact --format csv > contact.csv
  AWS_PROFILE=site formdocket export contact --stack Formdocket`;

export function addExportCommand(program: Command): void {
  program
    .command('export')
    .description("write a form's records to standard output, oldest first")
    .argument('<name>', "the form's name")
    .addOption(
      new Option('--format <format>', 'what to write').choices(Object.keys(FORMATS)).default('jsonl'),
    )
    .option('--spam', 'add the records held as spam')
    .option('--data <dir>', 'the data folder of dev, which need not be running', '.formdocket')
    .option('--templates <dir>', 'accepted as for dev; these formats read no templates')
    .addOption(
      new Option('--stack <name>', 'read a deployed stack, with your AWS credentials').conflicts('data'),
    )
    .addHelpText('after', HELP)
    .action(exportRecords);
}

async function exportRecords(form: string, options: ExportOptions): Promise<void> {
  // Loaded here so that other commands and --help do not wait for the SDK.
  const { openRecords } = await import('./open-records.ts');
  const { store, close } = await openRecords(options);
  let found: 'nothing' | 'spam' | 'records' | undefined;

  async function* readRecords(): AsyncIterable<FormRecord> {
    for await (const record of store.list(form)) {
      const isWanted = options.spam || record.status !== 'spam';
      found = isWanted ? 'records' : (found ?? 'spam');
      if (isWanted) yield record;
    }
    found ??= 'nothing';
  }

  try {
    await writeOut(FORMATS[options.format](readRecords), process.stdout);
  } finally {
    await close();
  }
  if (found === 'nothing')
    console.error(`The form "${form}" has no records in ${options.stack ?? options.data}.`);
  if (found === 'spam') console.error(`The form "${form}" has no records but spam. Add --spam to export it.`);
}
