import { type Layer, locate } from './layer.ts';
import type { KeyPath, Problem } from './problem.ts';
import { type FormSettings, optionsOf } from './settings.ts';

const isSection = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const entriesOf = (section: object): [string, unknown][] =>
  section instanceof Map ? [...section] : Object.entries(section);

/** Their keys are alternatives, so a form's template must not lose to the defaults' redirect. */
const REPLACED_WHOLE = new Set(['success', 'error']);

function overlay(under: unknown, over: unknown, isRoot = false): unknown {
  if (over === undefined || (over === true && isSection(under))) return under;
  if (!isSection(under) || !isSection(over)) return over;
  const merged = new Map(entriesOf(under));
  for (const [key, value] of entriesOf(over)) {
    merged.set(key, isRoot && REPLACED_WHOLE.has(key) ? value : overlay(merged.get(key), value));
  }
  return over instanceof Map ? merged : Object.fromEntries(merged);
}

/** What a working form needs of the layers together. */
function* gaps(settings: FormSettings): Generator<[KeyPath, string]> {
  const mail = optionsOf(settings.mail ?? true);
  const receipt = optionsOf(settings.receipt);
  if (mail && !mail.from) yield [['mail', 'from'], 'is missing; name the sender here or in defaults.yaml'];
  if (mail && ![mail.to, mail.cc, mail.bcc, settings.allow?.recipients].some((list) => list?.length)) {
    yield [['mail', 'to'], 'is missing; name who gets the mail, or set “mail: false” to only store records'];
  }
  const captcha = optionsOf(settings.captcha);
  if (captcha && !captcha.provider) yield [['captcha', 'provider'], 'is missing'];
  else if (captcha && captcha.provider !== 'altcha' && !captcha.secret) {
    yield [['captcha', 'secret'], 'is missing; name the secret that holds the provider’s secret key'];
  }
  const akismet = optionsOf(settings.spam?.akismet);
  if (akismet && !akismet.secret)
    yield [['spam', 'akismet', 'secret'], 'is missing; name the secret that holds the API key'];
  if (settings.cdn && !settings.cdn.address_header) yield [['cdn', 'address_header'], 'is missing'];
  if (receipt && !mail && !receipt.from) yield [['receipt', 'from'], 'is missing; name the sender'];
}

/** Sections merge key by key; lists and plain values of the upper layer replace those below. */
export function mergeLayers(layers: Layer[]): { settings: FormSettings; problems: Problem[] } {
  const settings = layers.reduce((under, { settings }) => overlay(under, settings, true) as FormSettings, {});
  const problems = layers.flatMap((layer) => layer.problems);
  // A mistyped key also leaves a gap, which would be the same mistake reported twice.
  if (problems.length === 0) {
    for (const [path, message] of gaps(settings))
      problems.push({ severity: 'error', ...locate(layers, path), message });
  }
  return { settings, problems };
}
