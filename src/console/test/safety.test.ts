import assert from 'node:assert/strict';
import { test } from 'node:test';
import { api } from './support/app.js';
import { assertAccessible, button, columnBecomes, field, open, sees, visit } from './support/visit.js';

const HOSTILE = `</title><img id="planted" src=x onerror=alert(1)><script>alert(2)</script>"'&amp;{{7*7}}`;

void test('hostile text stays text in tables, records, forms, lists, activities and charts', async (context) => {
  const logo = await api.blobs.upload('<svg xmlns="http://www.w3.org/2000/svg" onload="alert(3)"/>', {
    contentType: 'image/svg+xml',
  });
  const { id } = await api.records('company').create({ name: HOSTILE, extra: { [HOSTILE]: HOSTILE }, logo: logo.hash });
  await api.records('deal').create({ title: HOSTILE, company: id });
  await api.lists.create({ name: HOSTILE, object: 'company', type: 'dynamic', filter: { name: HOSTILE } });
  await api.activities.track({ type: 'note', record: { object: 'company', id }, metadata: { text: HOSTILE } });
  const page = await visit(context, `/objects/deal/chart?by=company&filter=${encodeURIComponent(`title:eq:${HOSTILE}`)}`);
  const planted = () => page.locator('#planted, #root script, main img').count();

  await columnBecomes(page, 1, [HOSTILE]);
  await page.getByRole('link', { name: 'Records' }).click();
  await columnBecomes(page, 2, [HOSTILE]);
  assert.equal(await planted(), 0);

  await page.getByRole('link', { name: HOSTILE, exact: true }).click();
  for (const name of ['Deals', 'Lists', 'Activity']) {
    await sees(page.getByRole('region', { name }), HOSTILE);
  }
  assert.equal(await page.title(), `${HOSTILE} · Relate`);
  assert.equal(await field(await open(page, 'Edit'), 'Name').inputValue(), HOSTILE);
  assert.equal(await planted(), 0);
});

void test('at phone width the menu folds away and no page is wider than the screen', async (context) => {
  const { id } = await api.records('company').create({ name: 'W'.repeat(300) });
  const page = await visit(context, `/records/company/${id}`, { viewport: { width: 360, height: 740 }, colorScheme: 'dark' });
  const width = () => page.evaluate(() => document.documentElement.scrollWidth);
  await sees(page, 'No activity');
  assert.equal(await width(), 360);

  for (const [name, content] of [
    ['Companies', 'table'],
    ['API keys', 'table'],
    ['Schema', 'svg'],
  ] as const) {
    await button(page, 'Menu').click();
    await page.getByRole('navigation', { name: 'Main' }).getByRole('link', { name }).click();
    await page.getByRole('heading', { name }).waitFor();
    await page.locator(content).waitFor();
    assert.equal(await width(), 360, name);
  }
  await assertAccessible(page);
});
