import { readFileSync } from 'node:fs';

export const recorded = (name) =>
  JSON.parse(readFileSync(new URL(`../cases/${name}.json`, import.meta.url), 'utf8'));

/** `{ a: ['1', '2'] }` as posted pairs. */
export const pairsOf = (form) =>
  Object.entries(form).flatMap(([name, value]) => [value].flat().map((item) => [name, item]));

/** For each quirk of CGI::Ex::Validate, the result that its author meant. */
const MEANT = {
  'required: two blanks pass': { failed: [['item', 'required']] },
  'required_if: multi-valued condition field': { failed: [['item', 'required_if']] },
  'validate_if: had_error': {
    failed: [
      ['a', 'required'],
      ['b', 'required'],
    ],
  },
  'min_values: 1 with an absent field': { failed: [['item', 'min_values']] },
  'equals: negated, same': {},
  'match: $ before a final newline': { failed: [['item', 'match']] },
  'compare: text counts as 0': { failed: [['item', 'compare']] },
  'compare: numeric prefix': { failed: [['item', 'compare']] },
  'type EMAIL: "o\'neil@example.com"': { failed: [] },
  "type EMAIL: 'a..b@example.com'": { failed: [['item', 'type']] },
  "type EMAIL: 'ann@example.xn--p1ai'": { failed: [] },
  "type ip: '1.2.3.'": { failed: [['item', 'type']] },
  "type url: 'http://example.com:8080/'": { failed: [] },
  "type url: 'https://example.com?x=1'": { failed: [] },
  'type: unknown passes': { bad_rules: true },
  'type: numbered is ignored': { failed: [['item', 'type2']] },
  'unknown key is ignored': { bad_rules: true },
  'untaint: keeps first line only': { form_after: { item: 'x\ny' } },
  'default: spaces only': { form_after: { item: 'EN' } },
  'group order OR: second': { failed: [] },
  'group order OR: then a valid field': { failed: [['zip', 'required']] },
  'group order OR: then an invalid field': { failed: [['city', 'required']] },
  'group no_extra_fields: regex key': { failed: [] },
};

/** Each case, with a field of no consequence so that none is an empty post. */
export const validateCases = recorded('validate').map((original) => {
  if (original.quirk && !MEANT[original.name]) throw new Error(`Say what was meant in “${original.name}”`);
  const meant = MEANT[original.name] ?? {};
  const errorFields = meant.failed && { error_fields: [...new Set(meant.failed.map(([field]) => field))] };
  const needsPadding = !pairsOf(original.form).some(([, value]) => value.trim());
  return {
    ...original,
    ...meant,
    ...errorFields,
    posted: [...pairsOf(original.form), ...(needsPadding ? [['padding', 'x']] : [])],
  };
});
