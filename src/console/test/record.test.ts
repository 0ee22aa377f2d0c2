import assert from 'node:assert/strict';
import { test } from 'node:test';
import { api } from './support/app.js';
import { assertAccessible, button, eventually, field, finish, open, sees, visit } from './support/visit.js';

void test('a record page shows and adds children, relationships, lists and activities', async (context) => {
  const { id } = await api.records('company').create({ name: 'Hub' });
  const spoke = await api.records('company').create({ name: 'Spoke' });
  await api.records('deal').create({ title: 'Hub deal', company: id });
  await api.lists.create({ name: 'Hubs', object: 'company', type: 'dynamic', filter: { name: 'Hub' } });
  await api.lists.create({ name: 'Spokes', object: 'company', type: 'dynamic', filter: { name: 'Spoke' } });
  const page = await visit(context, `/records/company/${id}`, { colorScheme: 'dark' });
  const section = (name: string) => page.getByRole('region', { name });
  await sees(section('Deals'), 'Hub deal');

  const dialog = await open(page, 'New note');
  await field(dialog, 'Text').fill('Met at the fair');
  await finish(dialog, 'Create');
  await sees(section('Notes'), 'Met at the fair');

  await field(await open(page, 'Relate'), 'To').fill(spoke.id);
  await dialog.getByRole('option', { name: 'Spoke' }).click();
  await finish(dialog, 'Add');
  await section('Relationships').getByRole('link', { name: 'Spoke' }).waitFor();

  await field(await open(page, 'Add to list'), 'Name').fill('Favourites');
  await finish(dialog, 'Add');
  await sees(section('Lists'), 'Favourites');
  assert.deepEqual(await section('Lists').getByRole('link').allTextContents(), ['Favourites', 'Hubs']);

  await field(await open(page, 'Log activity'), 'Text').fill('Called back');
  await finish(dialog, 'Save');
  await sees(section('Activity'), 'Called back');
  await assertAccessible(page);

  await button(section('Lists'), 'Remove').click();
  await section('Lists').getByText('Favourites').waitFor({ state: 'detached' });
  await finish(await open(section('Relationships'), 'Remove'), 'Remove');
  await sees(page, 'No relationships');
});

void test('a delete first shows what stops it, and then all that goes with it', async (context) => {
  const { id } = await api.records('company').create({ name: 'Doomed' });
  const [deal] = await api.batch([
    { op: 'create', object: 'deal', attributes: { title: 'One', company: id } },
    { op: 'create', object: 'deal', attributes: { title: 'Two', company: id } },
    { op: 'create', object: 'note', attributes: { about: `company/${id}` } },
    { op: 'create', object: 'person', attributes: { name: 'Stays', employer: id } },
  ]);
  await api.records('note').create({ about: `deal/${deal.id}` });
  const invoice = await api.records('invoice').create({ deal: deal.id });
  const page = await visit(context, `/records/company/${id}`);

  const dialog = await open(page, 'Delete');
  await sees(dialog.getByRole('alert'), '1 invoice');
  assert.equal(await button(dialog, 'Delete').count(), 0);
  await finish(dialog, 'Close');

  await api.records('invoice').delete(invoice.id);
  await button(await open(page, 'Delete'), 'Delete').waitFor();
  assert.deepEqual(await dialog.getByRole('listitem').allTextContents(), [
    '2 deals will be deleted too',
    '2 notes will be deleted too',
    '1 person will have no employer',
  ]);
  await finish(dialog, 'Delete');

  await page.getByRole('heading', { name: 'Companies' }).waitFor();
  await eventually(async () => (await api.records('deal').count({ company: id })) === 0);
});
