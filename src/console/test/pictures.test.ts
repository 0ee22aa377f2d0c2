import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ExactNumber } from '@relate-functions/client';
import { api } from './support/app.js';
import { assertAccessible, columnBecomes, field, sees, visit } from './support/visit.js';

void test('the diagram has a line for each ref and relationship, and leads to the records', async (context) => {
  const page = await visit(context, '/schema');

  for (const name of ['deal to company: company', 'note to deal: about', 'company to company: supplies']) {
    await page.getByRole('img', { name }).waitFor();
  }
  await assertAccessible(page);
  await page.getByRole('main').getByRole('link', { name: /^deal/ }).click();
  await page.getByRole('heading', { name: 'Deals' }).waitFor();
});

void test('a chart draws an aggregate, gives its exact values, and names the index that would spare a scan', async (context) => {
  const [north, south] = await Promise.all(['North', 'South'].map((name) => api.records('company').create({ name })));
  const deals = [
    [north, 0.1],
    [north, 0.2],
    [south, new ExactNumber('9007199254740993')],
  ] as const;
  await Promise.all(
    deals.map(([company, value]) => api.records('deal').create({ title: 'Charted', company: company?.id, value })),
  );
  const page = await visit(context, '/objects/deal/chart?filter=title:eq:Charted');

  await field(page, 'Measure').selectOption('Sum');
  await field(page, 'Group by').selectOption('company');

  await columnBecomes(page, 1, ['South', 'North']);
  await columnBecomes(page, 2, ['9007199254740993', '0.3']);
  await sees(page, '9007199254740993.3');
  await sees(page, /This query scans the deals.*\["title"\]/);
  const painted = await page.getByRole('img', { name: 'Sum of value by company' }).evaluate((canvas: HTMLCanvasElement) => {
    const { data } = canvas.getContext('2d')!.getImageData(0, 0, canvas.width, canvas.height);
    return data.filter((alpha, index) => index % 4 === 3 && alpha === 255).length / (canvas.width * canvas.height);
  });
  assert.ok(painted > 0.05, `Only ${painted} of the chart is painted.`);
  await assertAccessible(page);

  await page.getByRole('link', { name: 'Records' }).click();
  await columnBecomes(page, 2, ['Charted', 'Charted', 'Charted']);
  await sees(page, /This query scans the deals.*\["title"\]/);
});
