import assert from 'node:assert/strict';
import { test } from 'node:test';
import { launchBrowser } from '../support/browser.js';
import { inRepository } from '../support/processes.js';
import { Server } from '../support/server.js';

void test('the reference page asks for a key, sends a request with it, and asks no other host for anything', async (t) => {
  const server = new Server({ schemaFile: inRepository('samples/crm/relate.json'), open: false });
  const key = await server.relate('keys', 'create', '--role', 'admin');
  t.after(() => server.stop());
  await server.start();
  const browser = await launchBrowser();
  t.after(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1400, height: 900 } });
  page.setDefaultTimeout(120_000);

  // What the content policy stops is never requested, and shows only in the console.
  const outside: string[] = [];
  page.on('console', (message) => /violates.*Content Security Policy/.test(message.text()) && outside.push(message.text()));
  await page.route((url) => url.origin !== server.origin, (route) => (outside.push(route.request().url()), route.abort()));

  await page.goto(`${server.url}/docs#tag/companies/POST/companies`);
  const token = page.getByLabel('API key or access token');
  await token.fill('wrong');
  await token.press('Enter');
  await page.getByText('neither an API key').waitFor();
  await token.fill(key);
  await token.press('Enter');

  await page.getByRole('button', { name: /Test Request.*post \/companies\)/i }).click();
  const sent = page.waitForResponse(`${server.url}/companies`);
  await page.getByRole('dialog').getByRole('button', { name: /^Send/ }).first().click();

  assert.equal((await sent).status(), 201);
  await page.getByRole('dialog').getByText('201 Created').first().waitFor();
  assert.deepEqual(outside, []);
});
