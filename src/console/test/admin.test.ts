import assert from 'node:assert/strict';
import { test } from 'node:test';
import { RelateClient } from '@relate-functions/client';
import { api, ON_OPEN_SERVER, server } from './support/app.js';
import { listen } from './support/listen.js';
import { assertAccessible, button, eventually, field, fill, finish, open, row, sees, visit } from './support/visit.js';

void test('an admin makes a role, gives it to a user, and bans, unbans and deletes them', async (context) => {
  const page = await visit(context, '/admin/roles');
  const dialog = await open(page, 'New role');
  await fill(dialog, { Name: 'closer', Permissions: 'deel.read' });
  await button(dialog, 'Save').click();
  await sees(dialog.locator('.fault'), 'deel');
  await field(dialog, 'Permissions').fill('company.read\n{"allow":"deal.*","where":{"stage":"won"}}');
  await finish(dialog, 'Save');
  await sees(row(page, 'closer'), '"stage":"won"');

  await page.getByRole('link', { name: 'Users' }).click();
  await fill(await open(page, 'New user'), { Name: 'Bo', Email: 'bo@example.com' });
  await finish(dialog, 'Create');
  const user = row(page, 'bo@example.com');
  await field(await open(user, 'Edit'), 'closer').check();
  await field(dialog, 'viewer').uncheck();
  // What another admin changes while the form is open must outlast it.
  const [bo] = (await api.admin.users.list({ email: 'bo@example.com' })).users;
  await api.admin.users.update(bo!.id, { name: 'Bodil' });
  await finish(dialog, 'Save');
  await finish(await open(user, 'Ban'), 'Ban');
  await sees(user, 'banned');
  const query = { status: 'banned' };
  const { users } = await api.request<{ users: { name: string; roles: string[] }[] }>('GET', '/admin/users', { query });
  assert.deepEqual(
    users.map(({ name, roles }) => [name, roles]),
    [['Bodil', ['closer']]],
  );
  await assertAccessible(page);

  await button(user, 'Unban').click();
  await sees(user, 'active');
  await finish(await open(user, 'Delete'), 'Delete');
  await user.waitFor({ state: 'detached' });
  await page.getByRole('link', { name: 'Audit trail' }).click();
  await sees(page, 'user.banned');
});

void test('a key is shown once, and works until it is revoked', async (context) => {
  const page = await visit(context, '/admin/keys');
  const dialog = await open(page, 'New key');
  await field(dialog, 'Name').fill('Reports');
  await field(dialog, 'viewer').check();
  await button(dialog, 'Create').click();
  const token = await field(dialog, 'Key').inputValue();
  await assertAccessible(page);
  await finish(dialog, 'Done');
  const whoAmI = () => new RelateClient({ url: server.url, token }).request<{ roles: string[] }>('GET', '/auth/me');
  assert.deepEqual((await whoAmI()).roles, ['viewer']);
  assert.ok(!(await page.content()).includes(token));

  await finish(await open(row(page, 'Reports'), 'Revoke'), 'Revoke');

  await assert.rejects(whoAmI(), { status: 401 });
});

void test('an OAuth client is registered, changed, given a new secret and deleted', async (context) => {
  const page = await visit(context, '/default/admin/clients', ON_OPEN_SERVER);
  const dialog = await open(page, 'New client');
  await fill(dialog, { Name: 'Portal', 'Redirect URIs': 'https://portal.example/back', Scopes: 'car.read' });
  await button(dialog, 'Create').click();
  const first = await field(dialog, 'Client secret').inputValue();
  await finish(dialog, 'Done');

  await field(await open(page, 'Edit'), 'Scopes').fill('vehicle.read');
  await finish(dialog, 'Save');
  await sees(row(page, 'Portal'), 'vehicle.read');
  await button(await open(page, 'New secret'), 'Replace').click();
  assert.notEqual(await field(dialog, 'Client secret').inputValue(), first);
  await finish(dialog, 'Done');

  await finish(await open(page, 'Delete'), 'Delete');
  await sees(page, 'No clients yet');
});

void test('a webhook that failed shows in its deliveries, and its event can be replayed', async (context) => {
  let calls = 0;
  const target = await listen((_, response) => response.writeHead(++calls === 1 ? 500 : 204).end());
  const isListed = async (route: string, count: number) => (await api.request<unknown[]>('GET', route)).length === count;
  const page = await visit(context, '/admin/webhooks');
  const dialog = await open(page, 'New webhook');
  await fill(dialog, { URL: target, Events: 'invoice.created' });
  await button(dialog, 'Create').click();
  assert.match(await field(dialog, 'Signing secret').inputValue(), /^whsec_/);
  await finish(dialog, 'Done');

  await api.records('invoice').create({});
  await eventually(() => isListed('/admin/events/failed', 1));
  await page.getByRole('link', { name: 'Failed events' }).click();
  await button(row(page, 'invoice.created'), 'Replay').click();
  await sees(page, 'No failed events');

  const [webhook] = await api.request<{ id: string }[]>('GET', '/admin/webhooks');
  await eventually(() => isListed(`/admin/webhooks/${webhook?.id}/deliveries`, 2));
  await page.getByRole('link', { name: 'Webhooks' }).click();
  await page.getByRole('link', { name: 'Deliveries' }).click();
  await page.getByRole('table', { name: 'Deliveries' }).waitFor();
  assert.deepEqual(await page.locator('td:nth-child(3)').allTextContents(), ['204', '500']);
});

void test('a webhook whose target is gone shows as paused, and resuming it sends what was held', async (context) => {
  let calls = 0;
  const url = await listen((_, response) => response.writeHead(++calls === 1 ? 410 : 204).end());
  const { id } = await api.admin.webhooks.create({ url, events: ['invoice.deleted'] });
  context.after(() => api.admin.webhooks.delete(id));
  const invoice = await api.records('invoice').create({});
  await api.records('invoice').delete(invoice.id);
  await eventually(async () => (await api.admin.webhooks.get(id)).status === 'paused');

  const page = await visit(context, '/admin/webhooks');
  await sees(row(page, 'invoice.deleted'), 'The target answered 410.');
  await assertAccessible(page);
  await button(row(page, 'invoice.deleted'), 'Resume').click();

  await sees(row(page, 'invoice.deleted'), 'active');
  await eventually(async () => (await api.admin.webhooks.deliveries(id)).records[0]?.status === 204);
});

void test('the migrations page lists each index with its state', async (context) => {
  const page = await visit(context, '/admin/migrations');

  await sees(page, 'The store is up to date with the schema.');
  await sees(row(page, '["stage"]'), 'ready');
  await assertAccessible(page);
});
