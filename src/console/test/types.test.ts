import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ExactNumber } from '@relate-functions/client';
import { api } from './support/app.js';
import { assertAccessible, button, columnBecomes, field, fill, finish, open, sees, visit } from './support/visit.js';

const tickets = api.records('ticket');
const topics = api.records('topic');

void test('a form takes days, users, files and many values, and leaves a sequence to the server', async (context) => {
  const { user } = await api.admin.users.create({ name: 'Grace Hopper', email: 'grace.hopper@example.com' });
  const topic = await topics.create({ name: 'Crème' });
  const page = await visit(context, '/objects/ticket');
  const dialog = await open(page, 'New ticket');

  await fill(dialog, { Title: 'Typed', Due: '2024-02-29', Tags: 'one, with a comma', Sizes: '9007199254740993' });
  await field(dialog, 'Topics').fill('creme');
  await dialog.getByRole('option', { name: 'Crème' }).click();
  await field(dialog, 'Assignee').selectOption('Grace Hopper');
  await button(dialog, 'Add another to Tags').click();
  await page.keyboard.type('two');
  await field(dialog, 'Files').setInputFiles({ name: 'notes.txt', mimeType: 'text/plain', buffer: Buffer.from('Hello') });
  await button(dialog, 'Download notes.txt').waitFor();
  assert.equal(await field(dialog, 'Number').count(), 0);
  await assertAccessible(page);
  await finish(dialog, 'Create');

  for (const text of ['2024-02-29', 'Grace Hopper', 'one, with a comma', '9007199254740993', 'Crème', '5 B']) {
    await sees(page, text);
  }
  await assertAccessible(page);
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Download notes.txt').click()]);
  assert.equal(download.suggestedFilename(), 'notes.txt');
  const [made] = await tickets.find({ filter: { title: 'Typed' } });
  assert.ok(made);
  assert.deepEqual(
    [made.due, made.assignee, made.tags, made.sizes, made.topics],
    ['2024-02-29', user.id, ['one, with a comma', 'two'], [new ExactNumber('9007199254740993')], [topic.id]],
  );

  const editor = await open(page, 'Edit');
  await button(editor, 'Remove Tags 1').click();
  await button(editor, 'Remove Topics 1').click();
  await finish(editor, 'Save');

  const edited = await tickets.get(made.id);
  assert.deepEqual([edited?.tags, edited?.topics, edited?.files], [['two'], undefined, made.files]);
});

void test('a ref to many is filtered by, followed back, and counted before a delete', async (context) => {
  const [wanted, other] = [await topics.create({ name: 'Wanted' }), await topics.create({ name: 'Other' })];
  await tickets.create({ title: 'Both', topics: [other.id, wanted.id] });
  await tickets.create({ title: 'Neither' });
  const page = await visit(context, '/objects/ticket');

  const dialog = await open(page, 'Add filter');
  await field(dialog, 'Field').selectOption('Topics');
  await field(dialog, 'Value').fill('Wanted');
  await dialog.getByRole('option', { name: 'Wanted' }).click();
  await finish(dialog, 'Apply');
  await sees(page, 'Topics includes Wanted');
  await columnBecomes(page, 2, ['Both']);

  await page.getByRole('link', { name: 'Wanted' }).click();
  await page.getByRole('heading', { name: 'Wanted' }).waitFor();
  await columnBecomes(page, 2, ['Both']);
  await sees(await open(page, 'Delete'), '1 ticket will lose it from their topics');
});
