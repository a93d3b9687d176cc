import { expect, test } from 'vitest';
import { checkTemplates } from '../../cli/check/check-templates.ts';
import { formatProblem } from '../../lambda/forms/problem.ts';
import { MAIL, SITE, tempFolder, useSite } from '../support/site.js';

const site = useSite();
const GOOD = { origins: SITE, mail: MAIL };

/** What `check` says of a form with these files. */
async function remarksOn(files) {
  const inFolder = Object.entries(files).map(([name, content]) => [`x/${name}`, content]);
  return (await checkTemplates(tempFolder(Object.fromEntries(inFolder)))).problems.map(formatProblem);
}

test.each([
  ['formhandler', '0:Pears: <<pears>>\n0:Plums: <<plums>>\nEnd'],
  ['toolkit', '[% # A note\n n = plums -%]\nPlums: [% n %]\nEnd'],
])('a %s template gives the same mail with any line endings', async (syntax, text) => {
  for (const ending of ['\n', '\r\n', '\r']) {
    const form = site.form(
      { syntax, mail: { template: 'm.txt' } },
      { 'm.txt': text.replaceAll('\n', ending) },
    );
    await form.post({ plums: '3' });
    expect((await form.mails())[0].text.trim()).toBe('Plums: 3\nEnd');
  }
});

test('a mistake in a template with old Mac line endings is given its line', async () => {
  expect(await remarksOn({ 'form.yaml': GOOD, 'form.html': 'one\rtwo\r{% nonsense %}' })).toEqual([
    expect.stringMatching(/form.html:3: error/),
  ]);
});
