import assert from 'node:assert/strict';
import { after, type TestContext } from 'node:test';
import axe from 'axe-core';
import type { BrowserContextOptions, Locator, Page } from 'playwright-core';
import { launchBrowser } from '../../../client/test/support/browser.js';
import { eventually } from '../../../client/test/support/waiting.js';
import { adminKey, server } from './app.js';

export { eventually };

const browser = await launchBrowser();
after(() => browser.close());

interface VisitOptions extends BrowserContextOptions {
  /** Null for a visitor who has not signed in. */
  key?: string | null;
  root?: string;
  prepare?: (page: Page) => Promise<unknown>;
}

/** Opens a page of the default workspace. The test fails on a script error, an alert, or a breach of the content policy. */
export async function visit(context: TestContext, path: string, options: VisitOptions = {}): Promise<Page> {
  const { key = adminKey, root = `${server.url}/console/default`, prepare, ...settings } = options;
  // A zone far from UTC shows up any date that is read as local.
  const profile = await browser.newContext({ timezoneId: 'Pacific/Auckland', ...settings });
  profile.setDefaultTimeout(60_000);
  const page = await profile.newPage();
  const faults: string[] = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('dialog', (dialog) => void dialog.dismiss().then(() => faults.push(`A dialog opened: ${dialog.message()}`)));
  page.on('console', (message) => /Content Security Policy|Trusted/.test(message.text()) && faults.push(message.text()));
  context.after(async () => {
    await profile.close();
    assert.deepEqual(faults, []);
  });
  if (key !== null) {
    const credential = JSON.stringify({ kind: 'key', key });
    await page.addInitScript((stored) => sessionStorage.setItem('relate.console.credential.default', stored), credential);
  }
  await prepare?.(page);
  await page.goto(root + path);
  return page;
}

export function button(within: Page | Locator, name: string): Locator {
  return within.getByRole('button', { name, exact: true });
}

export function field(within: Page | Locator, label: string): Locator {
  return within.getByLabel(label, { exact: true });
}

export function row(page: Page, text: string): Locator {
  return page.getByRole('row').filter({ hasText: text });
}

export async function fill(within: Page | Locator, values: Record<string, string>): Promise<void> {
  for (const [label, value] of Object.entries(values)) {
    await field(within, label).fill(value);
  }
}

/** Presses a button and gives the dialog that it opens. */
export async function open(within: Page | Locator, name: string): Promise<Locator> {
  const opener = button(within, name);
  await opener.click();
  return opener.page().getByRole('dialog');
}

/** Presses a dialog's button, and waits for the dialog to close. */
export async function finish(dialog: Locator, name: string): Promise<void> {
  await button(dialog, name).click();
  await dialog.waitFor({ state: 'detached' });
}

export function sees(within: Page | Locator, text: string | RegExp): Promise<void> {
  return within.getByText(text).first().waitFor();
}

/** Waits until a column of the page's table, counted from 1, holds these texts. */
export async function columnBecomes(page: Page, column: number, expected: string[]): Promise<void> {
  const read = () => page.locator(`tbody td:nth-child(${column})`).allTextContents();
  await eventually(async () => (await read()).join('\n') === expected.join('\n')).catch(async () => {
    assert.deepEqual(await read(), expected);
  });
}

export async function assertAccessible(page: Page): Promise<void> {
  if (!(await page.evaluate(() => 'axe' in window))) {
    await page.evaluate(axe.source);
  }
  const faults = await page.evaluate(async () => {
    const { violations } = await (window as unknown as { axe: typeof axe }).axe.run({ resultTypes: ['violations'] });
    return violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .map(({ id, nodes }) => `${id}: ${nodes[0]?.html} ${nodes[0]?.failureSummary}`);
  });
  assert.deepEqual(faults, []);
}
