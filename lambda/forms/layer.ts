import { decodeFile } from '../charsets.ts';
import { conform } from './conform.ts';
import { BrokenSettings, type KeyPath, keyName, type Problem } from './problem.ts';
import { type FormSettings, settingsSchema } from './settings.ts';
import { parseYaml } from './yaml-document.ts';

/** One settings file, read and checked on its own. */
export interface Layer {
  file: string;
  /** Without the values that have a problem. */
  settings: FormSettings;
  problems: Problem[];
  lineOf(path: KeyPath): number | undefined;
}

export function readLayer(file: string, bytes: Buffer): Layer {
  try {
    const { data, lineOf } = parseYaml(file, decodeFile(bytes).replace(/\r\n?/g, '\n'));
    const problems: Problem[] = [];
    const settings = conform(settingsSchema, data, [], (path, message) => {
      problems.push({ severity: 'error', file, line: lineOf(path) ?? 1, key: keyName(path), message });
    });
    return { file, settings: (settings ?? {}) as FormSettings, problems, lineOf };
  } catch (error) {
    if (!(error instanceof BrokenSettings)) throw error;
    return { file, settings: {}, problems: error.problems, lineOf: () => undefined };
  }
}

function valueAt(node: unknown, [step, ...rest]: KeyPath): unknown {
  if (step === undefined || !node) return node;
  return valueAt(node instanceof Map ? node.get(step) : (node as Record<string, unknown>)[step], rest);
}

/** Where the value in force was written: in the top layer that has it. */
export function locate(layers: Layer[], path: KeyPath): Pick<Problem, 'file' | 'line' | 'key'> {
  const layer =
    layers.findLast(({ settings }) => valueAt(settings, path) !== undefined) ?? (layers.at(-1) as Layer);
  return { file: layer.file, line: layer.lineOf(path) ?? 1, key: keyName(path) };
}
