import { type Command, Option } from 'commander';
import { releaseSpam, resendFailed } from '../lambda/owner/release.ts';
import { CliError } from './cli-error.ts';

const COMMANDS = [
  {
    name: 'release',
    about: 'take a record out of spam, and send its mail',
    act: releaseSpam,
    otherwise: 'is not held as spam',
  },
  {
    name: 'resend',
    about: 'send a record’s failed or bounced mail again',
    act: resendFailed,
    otherwise: 'has no failed mail',
  },
];

export function addReleaseCommands(program: Command): void {
  for (const { name, about, act, otherwise } of COMMANDS) {
    program
      .command(name)
      .description(about)
      .argument('<name>', 'the form’s name')
      .argument('<id>', 'the record’s id')
      .option('--data <dir>', 'the data folder of dev', '.formdocket')
      .addOption(
        new Option('--stack <name>', 'a deployed stack, with your AWS credentials').conflicts('data'),
      )
      .action(async (form: string, id: string, options: { data: string; stack?: string }) => {
        const { store, close } = await (await import('./open-records.ts')).openRecords(options);
        try {
          const record = await store.get(form, id);
          if (!record) throw new CliError(`The form ${form} has no record ${id}.`);
          if (!(await act(store, record))) throw new CliError(`Record ${id} ${otherwise}.`);
          console.log(`The mail of #${record.ticket} goes out with the next sweep.`);
        } finally {
          await close();
        }
      });
  }
}
