import { decodeFile } from '../charsets.ts';
import { type Say, speaker } from '../texts.ts';
import { DEFAULTS_FILE, insideFolder, isPublicFile, SETTINGS_FILE } from './file-names.ts';
import { type Layer, readLayer } from './layer.ts';
import { mergeLayers } from './merge.ts';
import type { Problem } from './problem.ts';
import type { FormSettings } from './settings.ts';

/** Reads a file below the templates folder. Gives the same Buffer for as long as the file is unchanged. */
export type ReadFile = (path: string) => Promise<Buffer | undefined>;

export interface Form {
  name: string;
  settings: FormSettings;
  say: Say;
  /** Names of the fields that are marked sensitive. */
  sensitive: string[];
  /** The text of a file in the form's folder that may be shown. Undefined for any other name. */
  readTemplate(name: string): Promise<string | undefined>;
}

export function makeForm(name: string, settings: FormSettings, read: ReadFile): Form {
  return {
    name,
    settings,
    say: speaker(),
    sensitive: [...(settings.fields ?? [])].flatMap(([field, rule]) => (rule.sensitive ? [field] : [])),
    async readTemplate(file) {
      const bytes = isPublicFile(file) ? await read(`${name}/${insideFolder(file)}`) : undefined;
      return bytes && decodeFile(bytes, settings.charset);
    },
  };
}

export interface FormReading {
  /** Not fit to take posts when there are problems. */
  form: Form;
  layers: Layer[];
  problems: Problem[];
}

/** Undefined when there is no such form. */
export async function readForm(name: string, read: ReadFile): Promise<FormReading | undefined> {
  const file = `${name}/${SETTINGS_FILE}`;
  const [defaults, own] = await Promise.all([read(DEFAULTS_FILE), read(file)]);
  if (!own) return undefined;
  const layers = [...(defaults ? [readLayer(DEFAULTS_FILE, defaults)] : []), readLayer(file, own)];
  const { settings, problems } = mergeLayers(layers);
  return { form: makeForm(name, settings, read), layers, problems };
}
