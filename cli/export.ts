import { type Command, Option } from 'commander';
import { csv } from '../lambda/owner/export/csv.ts';
import { jsonl } from '../lambda/owner/export/jsonl.ts';
import type { FormRecord } from '../lambda/records/record.ts';
import type { Services } from '../lambda/services.ts';
import { CliError } from './cli-error.ts';
import { onTarget, type Target, withTargetOptions } from './target.ts';
import { writeOut } from './write-out.ts';

const FORMATS = { jsonl, csv };

interface ExportOptions extends Target {
  format: keyof typeof FORMATS;
  log?: string;
  spam?: boolean;
}

const HELP = `
In CSV, the values of a repeated field share a cell, a field named like a built-in
column is headed fields.NAME, and an apostrophe goes before text that a spreadsheet
would run as a formula. JSON lines hold every value exactly as it was posted.

Examples:
  formdocket export contact --format csv > contact.csv
  AWS_PROFILE=site formdocket export contact --stack Formdocket`;

export function addExportCommand(program: Command): void {
  withTargetOptions(program.command('export'))
    .description("write a form's records to standard output, oldest first")
    .argument('<name>', "the form's name")
    .addOption(
      new Option('--format <format>', 'what to write').choices(Object.keys(FORMATS)).default('jsonl'),
    )
    .option('--spam', 'add the records held as spam')
    .addOption(
      new Option('--log <log>', 'write the log of this name, as the old tool did').conflicts('format'),
    )
    .addHelpText('after', HELP)
    .action((form: string, options: ExportOptions) =>
      onTarget(options, (services) => exportRecords(form, options, services)),
    );
}

async function* existingLog(
  name: string,
  log: string,
  records: AsyncIterable<FormRecord>,
  services: Services,
): AsyncIterable<string> {
  const { logNamed, logView } = await import('../lambda/owner/export/log-view.ts');
  let isEmpty = true;
  for await (const line of logView(log, records, services)) {
    isEmpty = false;
    yield line;
  }
  const form = await services.forms.loadOrBare(name);
  if (isEmpty && !logNamed(log, form)) {
    const known = [...(form.settings.logs?.keys() ?? [])].join(', ');
    throw new CliError(
      `Neither the settings of ${name} nor any of its records name a log “${log}”.${known && ` It has: ${known}.`}`,
    );
  }
}

async function exportRecords(form: string, options: ExportOptions, services: Services): Promise<void> {
  let found: 'nothing' | 'spam' | 'records' | undefined;

  async function* readRecords(): AsyncIterable<FormRecord> {
    for await (const record of services.records.list(form)) {
      const isWanted = options.spam || record.status !== 'spam';
      found = isWanted ? 'records' : (found ?? 'spam');
      if (isWanted) yield record;
    }
    found ??= 'nothing';
  }

  await writeOut(
    options.log
      ? existingLog(form, options.log, readRecords(), services)
      : FORMATS[options.format](readRecords),
    process.stdout,
  );
  if (found === 'nothing')
    console.error(`The form "${form}" has no records in ${options.stack ?? options.data}.`);
  if (found === 'spam') console.error(`The form "${form}" has no records but spam. Add --spam to export it.`);
}
