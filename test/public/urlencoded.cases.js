import { expect, test } from 'vitest';
import { useSite } from '../support/site.js';
import { readCases } from './read-cases.js';

const site = useSite();
const { cases } = readCases('wpt-urlencoded.json');

/** The standard turns bytes that are not UTF-8 into U+FFFD. With no charset declared, we keep them as Windows-1252. */
const WINDOWS_1252 = {
  '%FE%FF': [['þÿ', '']],
  '%FF%FE': [['ÿþ', '']],
  '%C2': [['Â', '']],
  '%C2x': [['Âx', '']],
  '_charset_=windows-1252&test=%C2x': [
    ['_charset_', 'windows-1252'],
    ['test', 'Âx'],
  ],
};

async function stored(input, parameter) {
  const form = site.form({ mail: false });
  // The first field keeps a case that is all blanks from being refused as an empty form.
  await form.post(`first=1&${input}`, { 'content-type': `application/x-www-form-urlencoded${parameter}` });
  const [{ controls, fields }] = await form.records();
  return [...controls, ...fields.slice(1)];
}

test.each(cases)('$input, declared as UTF-8, is read as the standard says', async ({ input, output }) => {
  expect(await stored(input, ';charset=UTF-8')).toEqual(output);
});

test.each(cases)(
  '$input, undeclared, differs only in bytes that are not UTF-8',
  async ({ input, output }) => {
    expect(await stored(input, '')).toEqual(WINDOWS_1252[input] ?? output);
  },
);
