import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { packagePath } from '../infra/package-root.ts';
import { addCheckCommand } from './check.ts';
import { CliError } from './cli-error.ts';
import { addDevCommand } from './dev.ts';
import { addDoctorCommand } from './doctor.ts';
import { addEraseCommand } from './erase.ts';
import { addExportCommand } from './export.ts';
import { addImportCommand } from './import.ts';
import { addInitCommand } from './init.ts';
import { addListCommands } from './list.ts';
import { addReleaseCommands } from './release.ts';
import { addShowCommand } from './show.ts';
import { addSubscribersCommand } from './subscribers.ts';
import { addSyncCommands } from './sync.ts';
import { addUserCommand } from './user.ts';

const { version, description } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8'));
const program = new Command('formdocket')
  .description(`${description}.`)
  .version(version)
  .showHelpAfterError('Add --help to see what it takes.');

addInitCommand(program);
addDevCommand(program);
addCheckCommand(program);
addImportCommand(program);
addListCommands(program);
addShowCommand(program);
addEraseCommand(program);
addReleaseCommands(program);
addExportCommand(program);
addSyncCommands(program);
addDoctorCommand(program);
addUserCommand(program);
addSubscribersCommand(program);

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CliError)) throw error;
  console.error(`error: ${error.message}`);
  process.exitCode = 1;
}
