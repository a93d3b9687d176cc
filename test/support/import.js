import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { formdocket } from './command.js';
import { SITE, tempFolder } from './site.js';

/** Runs the command on a new folder of pages. */
export async function importPages(files, { templates = tempFolder(), flags = [] } = {}) {
  const folder = tempFolder(files);
  const run = (...more) =>
    formdocket([
      'import',
      folder,
      '--templates',
      templates,
      '--origin',
      SITE,
      '--from',
      'forms@example.com',
      ...more,
    ]);
  const settings = (name) => parse(readFileSync(join(templates, name, 'form.yaml'), 'utf8'));
  return { ...(await run(...flags)), folder, templates, run, settings };
}
