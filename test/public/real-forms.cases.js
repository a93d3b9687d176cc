import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { importPages } from '../support/import.js';
import { SITE, useSite } from '../support/site.js';
import { readCases } from './read-cases.js';

const site = useSite();
const browserTest = useBrowser();
const cases = readCases('real-forms.json');

const OWNER = 'owner1@example.com';
const ACTIONS = {
  formmail: '/cgi-bin/formmail.pl',
  formhandler: '/cgi-sys/FormHandler.cgi',
  formspree: 'https://formspree.io/f/abcdefgh',
  formsubmit: `https://formsubmit.co/${OWNER}`,
  web3forms: 'https://api.web3forms.com/submit',
};
const HONEYPOTS = ['_gotcha', 'botcheck'];

const quoted = (text) => `"${text.replace(/[^ -~]|["&]/gu, (char) => `&#${char.codePointAt(0)};`)}"`;

function control({ name, type, value }) {
  if (type === 'textarea') return `<textarea name=${quoted(name)}></textarea>`;
  if (type === 'select') return `<select name=${quoted(name)}><option>${value || 'First choice'}</select>`;
  return `<input type=${type} name=${quoted(name)} value=${quoted(value)}>`;
}

function pageOf({ dialect, method, enctype, charset, accept_charset, fields }) {
  const attributes = {
    action: ACTIONS[dialect.split(' ')[0]],
    method,
    enctype,
    'accept-charset': accept_charset,
  };
  const written = Object.entries(attributes).flatMap(([name, value]) =>
    value ? `${name}=${quoted(value)}` : [],
  );
  return `${charset ? `<meta charset=${charset}>` : ''}<form ${written.join(' ')}>${fields.map(control).join('\n')}</form>`;
}

/** Runs in the page. Gives the answers that the owner must get. */
function fillIn(honeypots) {
  const controls = [...document.querySelectorAll('input, textarea, select')].filter(
    ({ name, type }) => !honeypots.includes(name) && !/hidden|submit|reset|file/.test(type),
  );
  for (const [at, each] of controls.entries()) {
    if (/radio|checkbox/.test(each.type)) each.checked = true;
    else if (/mail/i.test(each.name)) each.value = `visitor${at}@example.org`;
    else if (each.tagName !== 'SELECT') each.value = `Réponse n°${at} à 5 €`;
  }
  return controls
    .filter(({ type, checked }) => checked || !/radio|checkbox/.test(type))
    .map(({ name, value, type }) => ({ name, value, isChoice: /radio|checkbox|select/.test(type) }));
}

test('there are cases', () => expect(cases.length).toBeGreaterThan(0));

for (const [at, real] of cases.entries()) {
  browserTest(`${real.source} (${real.dialect}) delivers every answer`, async ({ page }) => {
    const name = `real${at}`;
    const { status, stdout, folder } = await importPages(
      { [`${name}.html`]: pageOf(real) },
      { templates: site.templates, flags: ['--to', OWNER, '--rewrite', site.url] },
    );
    expect(status, stdout).toBe(0);

    // The browser makes the request, and it is passed on from here so that no redirect is followed.
    const answered = new Promise((resolve) =>
      page.route('**/*', async (route) => {
        const request = route.request();
        if (request.url() === `${SITE}/form.html`) return route.fulfill({ path: `${folder}/${name}.html` });
        if (request.url().startsWith(site.url)) {
          const { 'content-type': type = 'text/plain' } = request.headers();
          const headers = { 'content-type': type, origin: SITE, referer: `${SITE}/form.html` };
          const body = request.postDataBuffer();
          resolve(
            await fetch(request.url(), { method: request.method(), headers, body, redirect: 'manual' }),
          );
        }
        return route.fulfill({ status: 204 });
      }),
    );
    await page.goto(`${SITE}/form.html`);
    const answers = await page.evaluate(fillIn, HONEYPOTS);
    // A page of hidden fields alone has nothing else to deliver.
    if (answers.length === 0) answers.push(...real.fields.filter((field) => !field.name.startsWith('_')));
    await page.evaluate(() => HTMLFormElement.prototype.submit.call(document.forms[0]));
    expect([200, 303]).toContain((await answered).status);

    const mail = (await site.mails(name)).find(({ destinations }) => destinations.includes(OWNER));
    const whole = [mail.subject, mail.replyTo?.text, mail.text].join('\n');
    for (const answer of answers) {
      expect(whole).toContain(answer.value);
      if (answer.isChoice) expect(whole).toContain(answer.name);
    }
  });
}
