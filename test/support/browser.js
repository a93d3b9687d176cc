import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, test } from 'vitest';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome.exe'];
const executablePath = NAMES.flatMap((name) =>
  (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)),
).find(existsSync);

const QUIET = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** Gives `browserTest(title, async ({ page }) => …, contextOptions)`. Without a browser it says that it skips; CI fails instead. */
export function useBrowser() {
  let browser;
  beforeAll(async () => {
    if (executablePath) browser = await chromium.launch({ executablePath, args: QUIET });
    else if (process.env.CI) throw new Error('CI needs Chromium on PATH');
    else console.warn('Skipped the browser tests: there is no Chromium or Chrome on PATH.');
  });
  afterAll(() => browser?.close());

  return (title, body, options = {}) =>
    test(title, async ({ skip }) => {
      skip(!browser, 'no Chromium or Chrome on PATH');
      const context = await browser.newContext({ viewport: { width: 390, height: 800 }, ...options });
      try {
        await body({ page: await context.newPage(), context });
      } finally {
        await context.close();
      }
    });
}

/** What axe finds on the page, as `rule: element` lines. */
export async function accessibilityFaults(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => globalThis.axe.run({ iframes: false }));
  return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}
