import { expect } from 'vitest';
import { accessibilityFaults, useBrowser } from '../support/browser.js';
import { exported, ROOT, startDev } from '../support/command.js';
import { tempFolder } from '../support/site.js';

const browserTest = useBrowser();

browserTest('the demo form gives a ticket, a mail in the inbox and a record', async ({ page }) => {
  const data = tempFolder();
  const { url } = await startDev(['--data', data], { cwd: ROOT });

  await page.goto(url);
  await page.locator('a[href="/f/contact"]').click();
  expect(await accessibilityFaults(page)).toEqual([]);
  await page.getByLabel('Name').fill('Renée <Chan>');
  await page.getByLabel('Email').fill('renee@example.org');
  await page.getByLabel('Message').fill('Hello\nthere');
  await page.getByRole('button', { name: 'Send' }).click();
  await page.getByText('Ticket #1').waitFor();
  expect(await accessibilityFaults(page)).toEqual([]);

  await page.goto(`${url}/inbox`);
  await page.getByRole('link', { name: '[#1] Message from Renée <Chan>' }).click();
  await page.waitForURL(/inbox\/./);
  expect(await page.textContent('main')).toContain('renee@example.org');

  expect(await exported('contact', data)).toMatchObject([
    {
      ticket: '1',
      status: 'accepted',
      fields: [
        ['name', 'Renée <Chan>'],
        ['email', 'renee@example.org'],
        ['message', 'Hello\r\nthere'],
      ],
    },
  ]);
});
