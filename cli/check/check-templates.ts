import { isUtf8 } from 'node:buffer';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { decode, needsCodePage } from '../../lambda/charsets.ts';
import { DEFAULTS_FILE, isFormName, isPublicFile, SETTINGS_FILE } from '../../lambda/forms/file-names.ts';
import { type Form, type ReadFile, readForm } from '../../lambda/forms/form.ts';
import { readLayer } from '../../lambda/forms/layer.ts';
import { formatProblem, type Problem } from '../../lambda/forms/problem.ts';
import { nearest } from '../../lambda/forms/suggest.ts';
import { CliError } from '../cli-error.ts';
import { checkForm } from './check-form.ts';

export interface Checked {
  problems: Problem[];
  forms: Form[];
}

/** Every file below the folder, named as S3 would name it. */
export function listFiles(folder: string): string[] {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new CliError(
      `There is no templates folder at ${folder}. Name one with --templates, or run: formdocket init DIR`,
    );
  }
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((path) => statSync(join(folder, path), { throwIfNoEntry: false })?.isFile())
    .map((path) => path.replaceAll(sep, '/'))
    .filter((path) => !/(?:^|\/)(?:\.[^/]*|node_modules)\//.test(path))
    .sort();
}

export function formNames(files: string[]): string[] {
  return files.flatMap((path) => {
    const [name = '', file, deeper] = path.split('/');
    return file === SETTINGS_FILE && !deeper ? [name] : [];
  });
}

/** Files that were meant to be settings but that nothing would read, such as `Form.yml`. */
function* misnamed(files: string[]): Generator<Problem> {
  for (const file of files) {
    const [first = '', second, deeper] = file.split('/');
    const meant = second === undefined ? DEFAULTS_FILE : `${first}/${SETTINGS_FILE}`;
    const name = (second ?? first).replace(/\.txt$/i, '');
    if (file === SETTINGS_FILE) {
      yield {
        severity: 'error',
        file,
        message: `belongs in a folder named after the form, such as contact/${file}`,
      };
    } else if (
      !deeper &&
      !files.includes(meant) &&
      /\.ya?ml$/i.test(name) &&
      nearest(name, [meant.split('/').pop() as string])
    ) {
      yield { severity: 'error', file, message: `is not read; rename it to ${meant}` };
    } else if (file === meant && second && !isFormName(first)) {
      yield {
        severity: 'error',
        file,
        message: 'a form’s folder is named with letters, digits, dots, hyphens and underscores',
      };
    }
  }
}

/** Code pages cannot be told apart, so the owner is shown the guess. */
function guessedEncoding(file: string, bytes: Buffer): Problem[] {
  if (!needsCodePage(bytes)) return [];
  const lines = bytes
    .toString('latin1')
    .split('\n')
    .map((line) => Buffer.from(line, 'latin1'));
  const at = lines.findIndex((line) => !isUtf8(line));
  const reading = decode(lines[at] as Buffer)
    .trim()
    .slice(0, 60);
  const message = `is not UTF-8, and is read as Windows-1252: “${reading}”. If that is wrong, save it as UTF-8`;
  return [{ severity: 'warning', file, line: at + 1, message }];
}

export async function checkTemplates(folder: string): Promise<Checked> {
  const files = listFiles(folder);
  // By the listing, so that letter case counts here as it does in S3.
  const present = new Set(files);
  const opened = new Map<string, Buffer>();
  const read: ReadFile = async (path) => {
    if (present.has(path) && !opened.has(path)) opened.set(path, readFileSync(join(folder, path)));
    return opened.get(path);
  };
  const defaults = await read(DEFAULTS_FILE);
  const problems = [...misnamed(files), ...(defaults ? readLayer(DEFAULTS_FILE, defaults).problems : [])];
  const forms: Form[] = [];

  for (const name of formNames(files).filter(isFormName)) {
    const reading = await readForm(name, read);
    if (!reading) continue;
    const own = files
      .filter((path) => path.startsWith(`${name}/`))
      .map((path) => path.slice(name.length + 1));
    forms.push(reading.form);
    problems.push(...reading.problems);
    // With a mistake in the settings, advice about what they lack could be wrong.
    for await (const problem of checkForm(reading, own)) {
      if (problem.severity === 'error' || reading.problems.length === 0) problems.push(problem);
    }
  }
  for (const [file, bytes] of opened) {
    const isDeclared =
      isPublicFile(file) &&
      forms.some(({ name, settings }) => settings.charset && file.startsWith(`${name}/`));
    if (!isDeclared) problems.push(...guessedEncoding(file, bytes));
  }
  if (forms.length === 0 && problems.length === 0) {
    problems.push({
      severity: 'error',
      file: '.',
      message: `holds no form; a form is a folder with a ${SETTINGS_FILE}`,
    });
  }
  // A mistake in the defaults is met once for each form.
  return {
    problems: [...new Map(problems.map((problem) => [formatProblem(problem), problem])).values()],
    forms,
  };
}

/** With the folder in front, so that a terminal or an editor can open the place. */
export const describe = (problem: Problem, folder: string): string =>
  formatProblem({ ...problem, file: join(folder, problem.file) });
