import { decodeFile } from '../charsets.ts';
import { type Say, speaker } from '../texts.ts';
import { DEFAULTS_FILES, insideFolder, isPublicFile, SETTINGS_FILES } from './file-names.ts';
import { type FormRules, NO_RULES, readRules } from './form-rules.ts';
import { type Layer, readLayer } from './layer.ts';
import { mergeLayers } from './merge.ts';
import type { Problem } from './problem.ts';
import type { FormSettings } from './settings.ts';

/** Reads a file below the templates folder. Gives the same Buffer for as long as the file is unchanged. */
export type ReadFile = (path: string) => Promise<Buffer | undefined>;

export interface Form {
  name: string;
  settings: FormSettings;
  rules: FormRules;
  say: Say;
  /** Names of the fields that are marked sensitive. */
  sensitive: string[];
  /** The text of a file in the form's folder that may be shown. Undefined for any other name. */
  readTemplate(name: string): Promise<string | undefined>;
}

export function makeForm(
  name: string,
  settings: FormSettings,
  read: ReadFile,
  rules: FormRules = NO_RULES,
): Form {
  const rulesFile = insideFolder(settings.rules ?? '')?.toLowerCase();
  return {
    name,
    settings,
    rules,
    say: speaker(settings.texts),
    sensitive: [...(settings.fields ?? [])].flatMap(([key, rule]) =>
      rule?.sensitive ? [rule.field ?? key] : [],
    ),
    async readTemplate(file) {
      const path = insideFolder(file);
      const bytes =
        isPublicFile(file) && path?.toLowerCase() !== rulesFile ? await read(`${name}/${path}`) : undefined;
      return bytes && decodeFile(bytes, settings.charset);
    },
  };
}

export interface FormReading {
  /** Not fit to take posts when a problem is an error. */
  form: Form;
  layers: Layer[];
  problems: Problem[];
}

/** YAML costs one call. The other formats are looked for only when there is none. */
export async function findLayer(
  [usual = '', ...others]: readonly string[],
  read: ReadFile,
): Promise<Layer | undefined> {
  for (const files of [[usual], others]) {
    const found = await Promise.all(files.map(read));
    const at = found.findIndex(Boolean);
    if (at !== -1) return readLayer(files[at] as string, found[at] as Buffer);
  }
  return undefined;
}

/** Undefined when there is no such form. `ownTypes` names the types that the owner's module exports. */
export async function readForm(
  name: string,
  read: ReadFile,
  ownTypes: readonly string[],
): Promise<FormReading | undefined> {
  const [defaults, own] = await Promise.all([
    findLayer(DEFAULTS_FILES, read),
    findLayer(
      SETTINGS_FILES.map((file) => `${name}/${file}`),
      read,
    ),
  ]);
  if (!own) return undefined;
  const layers = defaults ? [defaults, own] : [own];
  const { settings, problems } = mergeLayers(own, defaults);
  const readOwnFile: ReadFile = (file) => read(`${name}/${insideFolder(file)}`);
  const rules = await readRules(
    { name, settings, layers, say: speaker(settings.texts), ownTypes, readOwnFile },
    problems,
  );
  return { form: makeForm(name, settings, read, rules), layers, problems };
}
