import assert from 'node:assert/strict';
import { test } from 'node:test';
import { api } from './support/app.js';
import { assertAccessible, button, columnBecomes, field, finish, open, sees, visit } from './support/visit.js';

const NAME = 2;

const names = (from: number, count: number) => Array.from({ length: count }, (_, index) => `Player ${from - index}`);

void test('the table sorts, pages, filters and searches, and keeps all that in its address', async (context) => {
  const scores = names(60, 60).map((name, index) => ({ name, points: 60 - index }));
  await api.batch(scores.map((attributes) => ({ op: 'create', object: 'score', attributes })));
  const page = await visit(context, '/objects/score');

  await button(page, 'Points').click();
  await columnBecomes(page, NAME, names(60, 50));
  await sees(page, '60 scores');
  await button(page, 'Next').click();
  await columnBecomes(page, NAME, names(10, 10));
  await page.reload();
  await columnBecomes(page, NAME, names(10, 10));
  await button(page, 'Previous').click();
  await columnBecomes(page, NAME, names(60, 50));

  const dialog = await open(page, 'Add filter');
  await field(dialog, 'Field').selectOption('Points');
  await field(dialog, 'Condition').selectOption('is more than');
  await field(dialog, 'Value').fill('57');
  await finish(dialog, 'Apply');
  await columnBecomes(page, NAME, names(60, 3));
  await page.getByRole('searchbox').fill('59');
  await columnBecomes(page, NAME, ['Player 59']);
  assert.deepEqual(Object.fromEntries(new URL(page.url()).searchParams), {
    sort: '-points',
    filter: 'points:gt:57',
    search: '59',
  });
  await assertAccessible(page);

  await page.goBack();
  await columnBecomes(page, NAME, names(60, 3));
  await field(await open(page, 'Columns'), 'Name').uncheck();
  await finish(dialog, 'Apply');
  await columnBecomes(page, NAME, ['60', '59', '58']);
});

void test('a toolbar that wraps keeps its second line above a long table', async (context) => {
  await api.batch(names(30, 30).map((name) => ({ op: 'create', object: 'person', attributes: { name } })));
  const page = await visit(context, '/objects/person?filter=name:contains:Player', { viewport: { width: 1000, height: 560 } });
  await sees(page, 'This query scans');
  await sees(page, '30 people');

  const [search, columns, notice] = await Promise.all(
    [page.getByRole('searchbox'), button(page, 'Columns'), page.locator('.notice')].map((part) => part.boundingBox()),
  );

  assert.ok(search!.y < columns!.y, 'The toolbar should have wrapped.');
  assert.ok(columns!.y + columns!.height <= notice!.y);
});

void test('a filter takes % literally, follows the changes of others, and can be saved as a list', async (context) => {
  const people = api.records('person');
  await people.create({ name: '100 of 20' });
  const first = await people.create({ name: '100%20 sure' });
  const page = await visit(context, `/objects/person?filter=${encodeURIComponent('name:contains:100%20')}`);
  await columnBecomes(page, NAME, ['100%20 sure']);

  await people.create({ name: '100%20 live' });
  await people.delete(first.id);
  await columnBecomes(page, NAME, ['100%20 live']);

  const dialog = await open(page, 'Save as list');
  await field(dialog, 'Name').fill('Certain');
  await finish(dialog, 'Save');
  const [list] = await api.lists.list({ object: 'person' });
  assert.deepEqual([list?.name, list?.filter], ['Certain', { name: { like: '%100\\%20%' } }]);
  await page.waitForURL(`**?list=${list?.id}`);
  await columnBecomes(page, NAME, ['100%20 live']);

  await finish(await open(page, 'Delete list'), 'Delete list');
  assert.deepEqual(await api.lists.list({ object: 'person' }), []);
});

void test('a table says when nothing matches, and why it cannot be read', async (context) => {
  const page = await visit(context, '/objects/deal?filter=title:eq:nothing');
  await sees(page, 'No deals match');

  await page.goto(page.url().replace('title', 'titel'));
  await sees(page.getByRole('alert'), 'titel');
  await page.getByRole('button', { name: /Remove the filter/ }).click();
  await page.getByRole('alert').waitFor({ state: 'detached' });
});
