import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { memoryStorage, Replica } from '@relate-functions/client';
import { Server } from '../support/server.js';
import { eventually } from '../support/waiting.js';

process.env.Relate__Webhooks__AllowedHosts__0 = '127.0.0.1';
const server = await new Server({ open: false }).start();
after(() => server.stop());
const root = server.client({ token: await server.relate('keys', 'create', '--role', 'admin') });
const { admin } = root;

void test('a caller learns how to sign in, and then who they are', async () => {
  assert.equal((await server.client().auth.methods()).open, false);
  await assert.rejects(server.client().auth.me(), { status: 401 });

  const me = await root.auth.me();

  assert.deepEqual([me.kind, me.isAdmin, me.objects.task?.read], ['key', true, 'all']);
});

void test('users are managed, explained and audited', async () => {
  const { user } = await admin.users.create({ name: 'Ada', roles: [] });
  await admin.users.update(user.id, { email: 'ada@example.com' });
  await admin.users.addRole(user.id, 'writer');
  assert.equal((await admin.explain({ caller: user.id, object: 'note', operation: 'create' })).allowed, true);
  await admin.users.ban(user.id);
  assert.deepEqual(
    (await admin.users.list({ status: 'banned' })).users.map(({ email }) => email),
    ['ada@example.com'],
  );
  await admin.users.unban(user.id);
  await admin.users.signOut(user.id);
  await admin.users.removeRole(user.id, 'writer');

  const details = await admin.users.get(user.id);

  assert.deepEqual([details.user.kind, details.user.status, details.roles], ['user', 'active', []]);
  assert.notEqual((await admin.audit({ target: user.id, limit: 1 })).nextCursor, undefined);
  await admin.users.delete(user.id);
  await assert.rejects(admin.users.get(user.id), { status: 404 });
});

void test('a workspace is created, used with its own key, and removed', async () => {
  const { adminKey } = await admin.workspaces.create('acme');
  const acme = server.client({ workspace: 'acme', token: adminKey });
  await root.records('task').create({ title: 'Elsewhere' });

  assert.deepEqual((await acme.feed.page()).changes, []);
  assert.deepEqual(
    (await admin.workspaces.list()).records.map(({ name }) => name),
    ['acme'],
  );
  assert.deepEqual(await admin.workspaces.remove('acme'), { success: true });
});

void test('a live replica follows a change of its role, and keeps its queue when its key is revoked', async (context) => {
  await admin.roles.put('planner', { permissions: ['task.*'] });
  const { id, key } = await admin.keys.create({ roles: ['planner'] });
  const task = await root.records('task').create({ title: 'Visible', estimate: 3 });
  const project = await root.records('project').create({ name: 'Not yet' });
  const replica = await Replica.open(server.client({ token: key }), {
    storage: memoryStorage(),
    user: id,
    transport: 'stream',
  });
  context.after(() => replica.close());
  const [tasks, projects] = [replica.records('task'), replica.records('project')];
  await eventually(() => tasks.get(task.id)?.estimate === 3);
  assert.equal(projects.count(), 0);

  await admin.roles.put('planner', { permissions: ['task.*', 'project.read'], hidden: ['task.estimate'] });
  await eventually(() => projects.get(project.id) && tasks.get(task.id)?.estimate === undefined);
  await projects.update(project.id, { name: 'Not allowed' });
  await eventually(() => replica.status.getSnapshot().refused[0]?.error.code === 'FORBIDDEN');
  await admin.keys.revoke(id);
  await eventually(() => replica.status.getSnapshot().state === 'error');
  await tasks.update(task.id, { done: true });

  await assert.rejects(replica.sync(), { status: 401 });
  assert.equal(replica.status.getSnapshot().pending.length, 1);
  assert.deepEqual((await admin.keys.list({ limit: 1 })).records, [await admin.keys.get(id)]);
});

void test('webhooks and failed events have their calls', async () => {
  const { id, secret } = await admin.webhooks.create({ url: `${server.origin}/hook`, events: ['reminder.created'] });
  const changed = await admin.webhooks.update(id, { events: ['reminder.deleted'] });

  assert.ok(secret);
  assert.deepEqual([await admin.webhooks.get(id), (await admin.webhooks.list()).records], [changed, [changed]]);
  assert.deepEqual([await admin.webhooks.deliveries(id), await admin.failedEvents.list()], [{ records: [] }, { records: [] }]);
  assert.deepEqual(await admin.webhooks.resume(id), { ...changed, status: 'active' });
  await admin.webhooks.delete(id);
  await assert.rejects(admin.failedEvents.replay('none'), { code: 'EVENT_NOT_FOUND' });
  await assert.rejects(admin.failedEvents.discard('none'), { code: 'EVENT_NOT_FOUND' });
});

void test('a role is listed, read and deleted', async () => {
  const role = await admin.roles.put('spare', { permissions: [{ allow: 'task.read', where: { done: true } }] });

  assert.deepEqual(
    [await admin.roles.get('spare')],
    (await admin.roles.list()).filter(({ name }) => name === role.name),
  );
  await admin.roles.delete('spare');
  await assert.rejects(admin.roles.get('spare'), { status: 404 });
});
