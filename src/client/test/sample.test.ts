import assert from 'node:assert/strict';
import { after, test, type TestContext } from 'node:test';
import type { Page } from 'playwright-core';
import { launchBrowser } from './support/browser.js';
import { inRepository, Listener } from './support/processes.js';
import { Server } from './support/server.js';
import { eventually } from './support/waiting.js';

const server = await new Server({ schemaFile: inRepository('samples/tasks/relate.json') }).start();
after(() => server.stop());

/** A browser with a web server of its own, so that going offline also cuts off its service worker. */
async function visitor(context: TestContext) {
  const script = inRepository('samples/tasks/serve.mjs');
  const site = await new Listener((port) => [process.execPath, script, '--port', port, '--api', server.origin]).start();
  context.after(() => site.stop());
  const browser = await launchBrowser();
  context.after(() => browser.close());
  const profile = await browser.newContext();
  profile.setDefaultTimeout(120_000);
  const openTab = async () => {
    const tab = await profile.newPage();
    await tab.goto(site.origin);
    return tab;
  };
  const page = await openTab();
  await page.locator('body[data-offline-ready]').waitFor();
  return {
    page,
    openTab,
    goOffline: () => profile.setOffline(true).then(() => site.stop()),
    goOnline: () => site.start().then(() => profile.setOffline(false)),
  };
}

async function add(page: Page, title: string): Promise<void> {
  await page.getByLabel('New task').fill(title);
  await page.getByRole('button', { name: 'Add' }).click();
}

async function retitle(page: Page, title: string): Promise<void> {
  await page.getByLabel('Title').first().fill(title);
  await page.getByLabel('Title').first().blur();
}

function titlesBecome(page: Page, ...expected: string[]): Promise<void> {
  const read = () => page.getByLabel('Title').evaluateAll((inputs: HTMLInputElement[]) => inputs.map(({ value }) => value));
  return eventually(async () => (await read()).join() === expected.join());
}

function statusBecomes(page: Page, text: string): Promise<void> {
  return page.getByRole('status').getByText(text).waitFor();
}

void test('in Chromium', async (context) => {
  const [first, second] = [await visitor(context), await visitor(context)];
  const markup = '<img src=x onerror=alert(1)>';

  await context.test('an edit made offline survives a reload, and shows in a second browser after reconnecting', async () => {
    await add(first.page, 'Buy milk');
    await titlesBecome(second.page, 'Buy milk');
    await statusBecomes(first.page, 'all saved');
    await first.goOffline();

    await retitle(first.page, 'Buy oat milk');
    await add(first.page, markup);
    await statusBecomes(first.page, '2 to send');
    await second.page.getByLabel('Done').click();
    await first.page.reload();
    await statusBecomes(first.page, 'Offline · 2 to send');
    await titlesBecome(first.page, 'Buy oat milk', markup);
    await titlesBecome(second.page, 'Buy milk');
    await first.goOnline();

    await titlesBecome(second.page, 'Buy oat milk', markup);
    await eventually(() => first.page.getByLabel('Done').first().isChecked());
    assert.equal(await server.client().records('task').count(), 2);
  });

  await context.test("two offline tabs show each other's edits, and a conflict is left to the user", async () => {
    const tab = await first.openTab();
    await first.goOffline();

    await retitle(tab, 'Mine');
    await titlesBecome(first.page, 'Mine', markup);
    await retitle(second.page, 'Theirs');
    await eventually(() => server.client().records('task').count({ title: 'Theirs' }));
    await first.goOnline();
    await titlesBecome(tab, 'Theirs', markup);
    await first.page.getByRole('button', { name: 'Keep mine' }).click();

    await titlesBecome(second.page, 'Mine', markup);
    assert.equal(await tab.getByRole('button', { name: 'Keep mine' }).count(), 0);
  });
});
