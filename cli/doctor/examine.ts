import { openSesAccount } from '../../lambda/aws/ses-account.ts';
import { formNames } from '../../lambda/forms/file-names.ts';
import type { Form } from '../../lambda/forms/form.ts';
import { formatProblem, isError } from '../../lambda/forms/problem.ts';
import type { Services } from '../../lambda/services.ts';
import { checkFiles } from '../check/check-templates.ts';
import { bucketSide } from '../sync/sides.ts';
import { counted } from '../terminal-text.ts';
import { type Finding, fault, ok } from './finding.ts';
import { failureFindings, outboxFindings } from './outbox-findings.ts';
import { pauseFindings, quotaFindings, senderFindings } from './ses-findings.ts';

/** One denied call must not hide what the other checks find, nor pass for good health. */
async function* attempted(subject: string, findings: AsyncIterable<Finding>): AsyncIterable<Finding> {
  try {
    yield* findings;
  } catch (error) {
    yield fault(
      `Could not check ${subject}: ${(error as Error).name}: ${(error as Error).message}`,
      'Check your connection, and that your credentials allow the actions listed in docs/commands.md.',
    );
  }
}

export async function* examine(services: Services, isLocal: boolean): AsyncIterable<Finding> {
  let [names, forms]: [string[], Form[]] = [[], []];

  async function* settingsFindings(): AsyncIterable<Finding> {
    const { files } = await bucketSide(services.templates);
    const paths = [...files.keys()].sort();
    const checked = await checkFiles(paths, (path) => files.get(path) as Buffer, services.ownTypes.names);
    [names, forms] = [formNames(paths), checked.forms];
    const errors = checked.problems.filter(isError);
    const remedy = isLocal ? 'Mend the file, and run “check”.' : 'Run “pull”, mend the file, and run “push”.';
    for (const problem of errors) yield fault(formatProblem(problem), remedy);
    if (errors.length === 0) yield ok(`The settings of ${counted(forms.length, 'form')} have no errors.`);
  }

  yield* attempted('the settings', settingsFindings());
  if (isLocal) {
    yield ok(
      'SES is local: mail goes to the /inbox page of dev, and no further. Check a real account with --stack.',
    );
  } else {
    const ses = openSesAccount();
    yield* attempted('whether SES is sending', pauseFindings(ses));
    yield* attempted('the quota and the sandbox', quotaFindings(ses, forms));
    yield* attempted('the senders', senderFindings(ses, forms));
  }
  yield* attempted('the outbox', outboxFindings(services, isLocal));
  yield* attempted('recent deliveries', failureFindings(services, names));
}
