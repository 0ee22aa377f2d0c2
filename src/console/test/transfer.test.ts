import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { test } from 'node:test';
import { api } from './support/app.js';
import { assertAccessible, button, field, finish, open, sees, visit } from './support/visit.js';

const parts = api.records('part');

const csv = (...lines: string[]) => ({
  name: 'parts.csv',
  mimeType: 'application/vnd.ms-excel',
  buffer: Buffer.from(lines.join('\n')),
});

void test('an import shows its faults, then its plan, and writes only when told to', async (context) => {
  await parts.create({ name: 'Bolt' });
  const page = await visit(context, '/objects/part/import');

  await field(page, 'File').setInputFiles(csv('name,price', 'Bolt,cheap', 'Nut,dear'));
  await sees(page.getByRole('table', { name: 'Faults' }), 'Row 3');

  await field(page, 'File').setInputFiles(csv('name,price,madeAt,colour', 'Bolt,1,03/04/2024,red', 'Nut,9007199254740993,,blue'));
  await sees(page.getByRole('alert'), 'dateOrder');
  await page.getByText('How to read the file').click();
  await field(page, 'Date order').selectOption('Day first');
  await button(page, 'Check again').click();
  await button(page, 'Import').waitFor();
  assert.deepEqual(await page.getByRole('listitem').allTextContents(), [
    '1 part will be created',
    '1 part will be updated',
    'These columns will be left out: colour',
  ]);
  assert.equal(await parts.count(), 1);
  await assertAccessible(page);

  // The request is held until its progress has been seen.
  await page.route('**/import?dryRun=false*', (route) =>
    page
      .getByRole('progressbar')
      .waitFor()
      .then(() => route.continue()),
  );
  await button(page, 'Import').click();
  await sees(page, 'Imported: 1 part created and 1 updated.');
  const [bolt, nut] = await parts.find({ orderBy: 'name', order: 'asc' });
  assert.deepEqual([bolt?.madeAt, String(nut?.price)], ['2024-04-03T00:00:00.000Z', '9007199254740993']);
});

void test('an export holds what the filters match', async (context) => {
  await Promise.all(['Exported', 'Left behind'].map((text) => api.records('note').create({ text })));
  const page = await visit(context, '/objects/note?filter=text:eq:Exported');

  const [download] = await Promise.all([page.waitForEvent('download'), finish(await open(page, 'Export'), 'Download')]);

  const lines = (await readFile(await download.path(), 'utf8')).trim().split('\n');
  assert.deepEqual([download.suggestedFilename(), lines.length], ['notes.csv', 2]);
  assert.match(lines[1] ?? '', /Exported/);
});
