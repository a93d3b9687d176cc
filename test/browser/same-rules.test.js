import { expect } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { recorded, validateCases } from '../support/cases.js';
import { useSite } from '../support/site.js';

const site = useSite();
const browserTest = useBrowser();

const CASES = [
  ...validateCases
    .filter(({ bad_rules, name }) => !bad_rules && !name.startsWith('exclude_'))
    .map(({ name, rules, posted }) => [name, { rules: 'r.json' }, rules, posted]),
  ...recorded('untaint')
    .filter(({ type, input }) => type !== 'nosuchtype' && input !== null)
    .map(({ type, input }) => [
      `${type} ${input}`,
      { fields: { v: { type } } },
      {},
      [
        ['v', input],
        ['padding', 'x'],
      ],
    ]),
];

/** Runs in the page. Gives the messages that the script shows without having asked the server. */
async function checkInBrowser({ url, posted }) {
  const frame = document.body.appendChild(document.createElement('iframe'));
  const { contentDocument: inner, contentWindow: window } = frame;
  await new Promise((onload) =>
    inner.head.append(Object.assign(inner.createElement('script'), { src: `${url}/script.js`, onload })),
  );
  const form = Object.assign(inner.body.appendChild(inner.createElement('form')), { action: url });
  for (const [name, value] of posted)
    form.append(Object.assign(inner.createElement('textarea'), { name, value }));
  const messages = await new Promise((resolve) => {
    window.fetch = () => new Promise(() => resolve([]));
    new MutationObserver(() =>
      resolve([...inner.querySelectorAll('.formdocket-summary li')].map((item) => item.textContent)),
    ).observe(inner.body, { childList: true });
    form.requestSubmit();
  });
  frame.remove();
  return messages;
}

browserTest(
  'every recorded rule case gives the same errors in Chromium as on the server',
  async ({ page }) => {
    await page.goto(site.form({}, { 'form.html': '<body></body>' }).url);
    let refused = 0;
    for (const [name, settings, rules, posted] of CASES) {
      const form = site.form({ mail: false, ...settings }, { 'r.json': JSON.stringify(rules) });
      const asSent = posted.map(([field, value]) => [field, value.replace(/\r?\n/g, '\r\n')]);
      const { errors = [] } = (await form.ask(asSent)).json;
      expect([name, await page.evaluate(checkInBrowser, { url: form.url, posted })]).toEqual([
        name,
        errors.map(({ message }) => message),
      ]);
      refused += Math.sign(errors.length);
    }
    expect(refused).toBeGreaterThan(100);
  },
);

const state = { required_if: { field: 'country', compare: 'ne US' } };

for (const [title, fields] of Object.entries({
  'a type of the server’s': { country: { type: 'country' }, state },
  'a hidden rule': { country: { replace: 's/.+/US/', exclude_js: true }, state },
  'a chain of rules': { country: { type: 'country' }, state, zip: { required_if: '!state was_valid' } },
  'a hidden default': { state: { default: 'NY', exclude_js: true }, zip: { min_in_set: '1 of state zip' } },
})) {
  browserTest(`the script lets through what the server accepts because of ${title}`, async ({ page }) => {
    await page.goto(site.form({}, { 'form.html': '<body></body>' }).url);
    const form = site.form({ mail: false, fields });
    const posted = [['country', 'United States']];
    expect((await form.ask(posted)).status).toBe(200);
    expect(await page.evaluate(checkInBrowser, { url: form.url, posted })).toEqual([]);
  });
}

browserTest('the script holds no hidden condition of a whole rules file', async ({ page }) => {
  const rules = {
    'group validate_if': { field: 'code', compare: 'ne sesame', exclude_js: 1 },
    a: { required: 1 },
  };
  const form = site.form({ rules: 'r.json' }, { 'r.json': JSON.stringify(rules) });
  const script = await (await page.request.get(`${form.url}/script.js`)).text();
  expect([script.includes('"field":"a"'), script.includes('sesame')]).toEqual([true, false]);
});
