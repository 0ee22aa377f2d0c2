import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { test } from 'node:test';
import { ExactNumber, stringifyJson } from '@relate-functions/client';
import type { Locator } from 'playwright-core';
import { api } from './support/app.js';
import { assertAccessible, button, field, fill, finish, open, row, sees, visit } from './support/visit.js';

const BIG = '9007199254740993';
const PIXEL = Buffer.from('R0lGODlhAQABAIAAAAAAAP///yH5BAEAAAAALAAAAAABAAEAAAIBRAA7', 'base64');

const companies = api.records('company');

async function faultOf(dialog: Locator, label: string): Promise<string | null> {
  const input = field(dialog, label).and(dialog.locator('[aria-invalid=true]'));
  return dialog.locator(`[id="${await input.getAttribute('aria-describedby')}"]`).textContent();
}

void test('a form takes every type exactly, and shows each refusal beside its field', async (context) => {
  const page = await visit(context, '/objects/company');
  const dialog = await open(page, 'New company');

  await fill(dialog, { Email: 'nobody', Revenue: '-1' });
  await button(dialog, 'Create').click();
  assert.match((await faultOf(dialog, 'Name')) ?? '', /required/);
  assert.match((await faultOf(dialog, 'Email')) ?? '', /email/);
  assert.match((await faultOf(dialog, 'Revenue')) ?? '', /0/);
  await assertAccessible(page);

  await fill(dialog, { Name: 'Exact', Email: '', Revenue: BIG, 'Founded at': '0001-02-03 04:05:06.789', Extra: `{"n":${BIG}}` });
  await field(dialog, 'Listed').selectOption('No');
  await field(dialog, 'Logo').setInputFiles({ name: 'logo.gif', mimeType: 'image/gif', buffer: PIXEL });
  await button(dialog, 'Remove the file').waitFor();
  await finish(dialog, 'Create');

  await sees(page, '0001-02-03 04:05:06.789 UTC');
  await page.getByText(BIG, { exact: true }).waitFor();
  await page.getByRole('img', { name: 'Preview of the file' }).waitFor();
  const [stored] = await companies.find({ filter: { name: 'Exact' } });
  assert.equal(
    stringifyJson([stored?.revenue, stored?.extra, stored?.foundedAt, stored?.listed]),
    `[${BIG},{"n":${BIG}},"0001-02-03T04:05:06.789Z",false]`,
  );
  const [download] = await Promise.all([page.waitForEvent('download'), page.getByRole('button', { name: 'Download' }).click()]);
  assert.deepEqual(await readFile(await download.path()), PIXEL);
});

void test('a record is made by keyboard alone, with a ref found by its name', async (context) => {
  const company = await companies.create({ name: 'Keyboard Works' });
  const page = await visit(context, '/objects/deal');
  await button(page, 'New deal').waitFor();

  await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await page.keyboard.press('Escape');
  await page.getByRole('dialog').waitFor({ state: 'detached' });
  await page.keyboard.press('Enter');
  for (const text of ['Typed', '', '12.50']) {
    await page.keyboard.type(text);
    await page.keyboard.press('Tab');
  }
  await page.keyboard.type('keyboard wo');
  await page.getByRole('option', { name: 'Keyboard Works' }).waitFor();
  await assertAccessible(page);
  await page.keyboard.press('Enter');
  await page.keyboard.press('Enter');

  await page.getByRole('heading', { name: 'Typed' }).waitFor();
  const [deal] = await api.records('deal').find({ filter: { title: 'Typed' } });
  assert.deepEqual([deal?.stage, deal?.value, deal?.company], ['lead', 12.5, company.id]);
});

void test('an edit that meets another offers a choice, and sends only what was changed', async (context) => {
  const untouched = { name: ' Two\r\nlines ', revenue: new ExactNumber(BIG), foundedAt: '2024-03-31T01:30:00.001Z' };
  const { id } = await companies.create(untouched);
  const page = await visit(context, `/records/company/${id}`);

  const dialog = await open(page, 'Edit');
  await field(dialog, 'Email').fill('mine@example.com');
  await companies.update(id, { email: 'theirs@example.com' });
  await button(dialog, 'Save').click();
  await sees(row(page, 'mine@example.com'), 'theirs@example.com');
  await finish(dialog, 'Keep theirs');
  await sees(page, 'theirs@example.com');

  await field(await open(page, 'Edit'), 'Email').fill('mine@example.com');
  await companies.update(id, { listed: true });
  await button(dialog, 'Save').click();
  await finish(dialog, 'Save my changes');
  const { name, revenue, foundedAt, email, listed } = (await companies.get(id))!;
  assert.deepEqual({ name, revenue, foundedAt, email, listed }, { ...untouched, email: 'mine@example.com', listed: true });

  await field(await open(page, 'Edit'), 'Name').fill('Now\nthree\nlines');
  await finish(dialog, 'Save');
  assert.equal((await companies.get(id))?.name, 'Now\r\nthree\r\nlines');
});
