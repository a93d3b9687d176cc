import fc from 'fast-check';

/** The seed is fixed, so that a failure is never a matter of luck. */
export const holds = (property, numRuns = 500) => fc.assert(property, { seed: 1043, numRuns });

/** Text put together from these fragments. */
export const madeOf = (fragments, maxLength = 12) =>
  fc.array(fc.constantFrom(...fragments), { maxLength, size: 'max' }).map((parts) => parts.join(''));

const MEANINGFUL = [
  ...'<>"\'`&=%+;:,/\\#?$@-!(){}[] \t\nax1éà山😀\u00a0\u0085\u2028\ufeff',
  ...['\r\n', '%22', '&amp;', '-->', '</script>', '</textarea>', '/textarea ', '<img src=x>', 'javascript:'],
  ...['{{ ticket }}', '{% raw %}', '$&', '=?utf-8?q?x?=', '\r\nBcc: x@evil.test', ' onclick=', '__proto__'],
];

/** Well-formed text, rich in what means something to one of the formats that it passes through. */
export const visitorText = fc.oneof(
  { weight: 4, arbitrary: madeOf(MEANINGFUL, 8) },
  fc.string({ unit: 'grapheme' }),
);

export const fieldLists = (name = visitorText, value = visitorText) =>
  fc.array(fc.tuple(name, value), { minLength: 1, maxLength: 5 });

export const withLf = (text) => text.replace(/\r\n?/g, '\n');
