import { createHash, randomBytes } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { listen } from '../../cli/local/listen.ts';
import { accessibilityFaults, useBrowser } from '../support/browser.js';
import { tempFolder, useSite } from '../support/site.js';

const site = useSite();
const browserTest = useBrowser();

const fields = {
  name: { label: 'Name', required: true },
  email: { label: 'Email', required: true, type: 'email' },
  topic: { label: 'Topic', enum: ['Sales', 'R&D'] },
  days: { label: 'Days', enum: ['Mon', 'Tue', 'Wed'], max_values: 2 },
  news: { label: 'Newsletter', type: 'boolean' },
  message: { label: 'Message', required: true },
};

/** A page on the owner's own site, which is another origin. */
async function ownersPage(settings, controls = '') {
  const owner = await listen((_request, response) =>
    response
      .writeHead(200, { 'content-type': 'text/html; charset=windows-1252' })
      .end(`<!doctype html><html lang="en"><title>Site</title><main><h1>Site</h1>
      <form method="post" action="${form.url}"><label>Name <input name="name"></label>${controls}<button>Send</button></form></main>
      <script src="${form.url}/script.js" defer></script>`),
  );
  onTestFinished(owner.close);
  const form = site.form({ origins: [owner.url], ...settings });
  return { form, url: `${owner.url}/about/contact.html` };
}

const send = (page) => page.getByRole('button', { name: 'Send' }).click();

for (const javaScriptEnabled of [false, true]) {
  browserTest(
    `with JavaScript ${javaScriptEnabled ? 'on' : 'off'}, errors are shown and nothing typed is lost`,
    async ({ page, context }) => {
      const form = site.form({ fields });
      await page.goto(form.url);
      const posts = [];
      page.on('request', (request) => request.method() === 'POST' && posts.push(request.resourceType()));
      await page.getByLabel('Email').fill('ann');
      await page.getByLabel('Topic').selectOption('R&D');
      for (const label of ['Mon', 'Tue', 'Wed', 'Newsletter']) await page.getByLabel(label).check();
      await page.getByLabel('Message').fill('Hello <b>\n"there"');
      await send(page);

      await page.getByRole('alert').waitFor();
      expect(await page.locator('[role=alert] a').allTextContents()).toEqual(
        [/^Name/, /^Email/, /^Days/].map((start) => expect.stringMatching(start)),
      );
      expect(await page.locator(':focus').getAttribute('role')).toBe('alert');
      const describedBy = await page.getByLabel('Email').getAttribute('aria-describedby');
      expect(await page.locator(`#${describedBy}`).textContent()).toContain('name@example.com');

      // axe is a script itself, so it looks at a copy of the page.
      const copy = await (await context.browser().newContext()).newPage();
      await copy.setContent((await page.content()).replace(/<script.*?<\/script>/g, ''));
      expect(await accessibilityFaults(copy)).toEqual([]);
      await copy.context().close();

      await page.getByLabel('Name').fill('Ann');
      await page.getByLabel('Email').fill('ann@example.org');
      await page.getByLabel('Tue').uncheck();
      await send(page);
      await page.getByText('Ticket #1').waitFor();
      expect(posts).toEqual(javaScriptEnabled ? ['fetch'] : ['document', 'document']);
      expect((await form.records())[0].fields).toEqual([
        ['name', 'Ann'],
        ['email', 'ann@example.org'],
        ['topic', 'R&D'],
        ['days', 'Mon'],
        ['days', 'Wed'],
        ['news', '1'],
        ['message', 'Hello <b>\r\n"there"'],
      ]);
      if (javaScriptEnabled) expect(await accessibilityFaults(page)).toEqual([]);
    },
    { javaScriptEnabled },
  );
}

browserTest(
  'when the answer is lost, what was typed stays, and the second try is the same submission',
  async ({ page }) => {
    const { form, url } = await ownersPage(
      { charset: 'windows-1252' },
      '<input type="hidden" name="_next" value="thanks.html">',
    );
    await page.goto(url);
    const keys = [];
    await page.route(form.url, async (route) => {
      if (keys.push(route.request().headers()['idempotency-key']) > 1) return route.continue();
      await route.fetch();
      await route.abort();
    });
    await page.getByLabel('Name').fill('Renée 山田');
    await page.getByRole('button').dblclick();
    await page.getByText('what you typed is still here').waitFor();
    expect([await page.getByLabel('Name').inputValue(), keys.length]).toEqual(['Renée 山田', 1]);
    await send(page);
    await page.waitForURL('**/about/thanks.html');
    expect(keys).toEqual([expect.stringMatching(/.{16}/), keys[0]]);
    expect(await form.records()).toMatchObject([{ fields: [['name', 'Renée 山田']] }]);
  },
);

browserTest('it solves ALTCHA, and shows the errors that only the server knows', async ({ page }) => {
  const { form, url } = await ownersPage({
    captcha: { provider: 'altcha' },
    fields: { name: { equals: '"sesame"', exclude_js: true, error: 'Wrong word' } },
  });
  await page.goto(url);
  await page.getByLabel('Name').fill('guess');
  await send(page);
  await page.locator('.formdocket-error', { hasText: 'Wrong word' }).waitFor({ timeout: 60_000 });
  await page.getByLabel('Name').fill('sesame');
  await send(page);
  await page.getByText('Ticket #1').waitFor({ timeout: 60_000 });
  expect((await form.records())[0].status).toBe('accepted');
});

browserTest(
  'a 50 MB file goes straight to S3 with a progress bar, and one past the owner’s cap does not',
  async ({ page }) => {
    const { form, url } = await ownersPage(
      { uploads: { max_size: '50 MB' } },
      '<label>File <input type="file" name="video"></label>',
    );
    const bytes = randomBytes(50 * 1024 * 1024);
    const folder = tempFolder({ 'big.mp4': bytes, 'bigger.mp4': Buffer.concat([bytes, Buffer.from('!')]) });
    await page.goto(url);
    await page.getByLabel('File').setInputFiles(join(folder, 'bigger.mp4'));
    await send(page);
    await page.locator('.formdocket-error', { hasText: '50 MiB' }).waitFor();

    await page.evaluate(() =>
      new MutationObserver((changes) => {
        for (const { target } of changes)
          if (target.tagName === 'PROGRESS') globalThis.progress = target.position;
      }).observe(document.body, { subtree: true, attributes: true }),
    );
    await page.getByLabel('File').setInputFiles(join(folder, 'big.mp4'));
    await send(page);
    await page.getByText('Ticket #1').waitFor({ timeout: 90_000 });
    expect(await page.evaluate(() => globalThis.progress)).toBe(1);

    const [mail] = await form.mails();
    const download = await (await fetch(/http\S+/.exec(mail.text)[0])).arrayBuffer();
    const hash = (data) => createHash('sha256').update(Buffer.from(data)).digest('hex');
    expect([mail.attachments, hash(download)]).toEqual([[], hash(bytes)]);
    const paths = readdirSync(join(site.data, 'files'), { recursive: true });
    expect(paths.filter((path) => /^incoming.*\/0$/.test(path))).toEqual([]);
  },
);

test('the script is at most 10 KB gzipped, can be cached, and holds no recipient or secret', async () => {
  const more = {
    when: { type: 'date' },
    age: { type: 'integer', compare: '>= 18' },
    code: { equals: '"sesame"', exclude_js: true },
  };
  const form = site.form({
    fields: { ...fields, ...more },
    captcha: { provider: 'turnstile', secret: 'MY_SECRET' },
    spam: { phrases: 'pills' },
  });
  const { text, headers } = await form.get({}, '/script.js');
  expect(gzipSync(text).length).toBeLessThanOrEqual(10_000);
  expect(headers).toMatchObject({
    'content-encoding': 'gzip',
    'cache-control': expect.stringMatching(/public, max-age=[1-9]/),
  });
  expect(text).not.toMatch(/owner@|forms@|MY_SECRET|sesame|pills/);
  expect((await form.get({ 'if-none-match': headers.etag }, '/script.js')).status).toBe(304);
});

/** The Idempotency-Key of the post that a click on Send makes, once the script is done with it. */
async function keyOfNextPost(page) {
  const [request] = await Promise.all([page.waitForRequest((each) => each.method() === 'POST'), send(page)]);
  await page.locator('form:not([aria-busy])').waitFor();
  return request.headers()['idempotency-key'];
}

browserTest(
  'a form that stays on the page sends the same content again as a new submission',
  async ({ page }) => {
    await page.goto((await ownersPage({})).url);
    await page.evaluate(() =>
      document.addEventListener('formdocket:sent', (event) => event.preventDefault()),
    );
    await page.getByLabel('Name').fill('Ann');
    expect(await keyOfNextPost(page)).not.toBe(await keyOfNextPost(page));
  },
);

browserTest('fields named like a captcha’s answer or a form’s method are ordinary ones', async ({ page }) => {
  const { form, url } = await ownersPage({}, '<input name="your-response"><input name="before">');
  await page.goto(url);
  await page.route(form.url, (route) => route.abort());
  const first = await keyOfNextPost(page);
  expect(await page.getByRole('alert').count()).toBe(1);
  await page.locator('[name=your-response]').fill('changed');
  expect(await keyOfNextPost(page)).not.toBe(first);
});
