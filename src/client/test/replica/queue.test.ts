import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { ConnectionError, Replica } from '@relate-functions/client';
import { Device } from '../support/device.js';
import { errorReply } from '../support/network.js';
import { Server } from '../support/server.js';

const server = await new Server().start();
after(() => server.stop());
const tasks = server.client().records('task');
const projects = server.client().records('project');

void test('an offline change shows at once, survives a restart, and is acknowledged once', async (context) => {
  const acknowledged: string[] = [];
  const device = await Device.start(context, server, { onAcknowledged: ({ recordId }) => acknowledged.push(recordId) });
  device.network.disconnect();

  const { id } = await device.projects.create({ name: 'Offline' });
  await assert.rejects(device.replica.sync(), ConnectionError);
  assert.deepEqual([device.status.state, device.status.pending.length], ['offline', 1]);
  await device.restart();
  assert.equal(device.projects.get(id)?.name, 'Offline');
  device.network.connect();
  await device.replica.sync();

  assert.match(id, /^prj_/);
  assert.deepEqual(device.projects.get(id), await projects.get(id));
  assert.deepEqual([acknowledged, device.status.state, device.status.pending], [[id], 'online', []]);
});

void test('only changed fields are sent, and typing in one field is one request', async (context) => {
  const task = await tasks.create({ title: 'Draft', notes: 'same', estimate: 1 });
  const device = await Device.start(context, server);

  for (const title of ['F', 'Fi', 'Final']) {
    await device.tasks.update(task.id, { ...task, title });
  }
  await device.tasks.update(task.id, { estimate: null });
  await device.replica.sync();

  assert.deepEqual(
    device.network.writes.map(({ body }) => body),
    [{ title: 'Final' }, { estimate: null }],
  );
});

void test('clearing a write-only attribute is sent, though no record shows that it has a value', async (context) => {
  const { id } = await server.client().records('note').create({ pin: '1234' });
  const device = await Device.start(context, server);

  await device.replica.records('note').update(id, { pin: null, text: null });
  await device.replica.sync();

  assert.deepEqual([device.network.writes.map(({ body }) => body), device.status.refused], [[{ pin: null }], []]);
});

void test('a parent is sent before a child that was made first', async (context) => {
  const device = await Device.start(context, server);
  const child = await device.tasks.create({ title: 'Child', project: 'late-parent' });
  await device.projects.create({ id: 'late-parent', name: 'Parent' });

  await device.replica.sync();

  assert.deepEqual(
    device.network.writes.map(({ path }) => path),
    ['/projects', '/tasks'],
  );
  assert.equal((await tasks.get(child.id))?.project, 'late-parent');
});

void test('a create that is replayed after its record was deleted does not bring it back', async (context) => {
  const device = await Device.start(context, server);
  const { id } = await device.tasks.create({ title: 'Short-lived' });
  device.network.spoilWrites('lose-reply');
  await assert.rejects(device.replica.sync(), ConnectionError);
  await tasks.delete(id);

  await device.restart();
  await device.replica.sync();

  assert.deepEqual([device.tasks.get(id), await tasks.get(id), device.status.refused], [undefined, undefined, []]);
});

void test('nothing is doubled or refused when the server has forgotten the idempotency keys', async (context) => {
  const device = await Device.start(context, server);
  const forgetful = server.client({
    fetch: (url, init) => {
      (init.headers as Headers).delete('Idempotency-Key');
      return device.network.fetch(url, init);
    },
  });
  const replica = await Replica.open(forgetful, { storage: device.storage, user: 'bo', live: false });
  const loseReplyThenSync = async () => {
    device.network.spoilWrites('lose-reply');
    await assert.rejects(replica.sync(), ConnectionError);
    await replica.sync();
  };

  const { id } = await replica.records('task').create({ title: 'Made' });
  await loseReplyThenSync();
  await replica.records('task').update(id, { title: 'Changed' });
  await loseReplyThenSync();
  assert.equal((await tasks.get(id))?._rev, 2);
  await replica.records('task').delete(id);
  await loseReplyThenSync();

  assert.deepEqual([await tasks.get(id), replica.status.getSnapshot().refused], [undefined, []]);
});

void test('a refused change is kept with what depends on it, blocks nothing, and can be corrected', async (context) => {
  await projects.create({ name: 'Taken', code: 'T' });
  const reported: string[] = [];
  const device = await Device.start(context, server, { onRefused: ({ error }) => reported.push(error.code) });
  const project = await device.projects.create({ name: 'Clash', code: 'T' });
  const child = await device.tasks.create({ title: 'Child', project: project.id });
  await device.tasks.update(child.id, { done: true });
  const other = await device.tasks.create({ title: 'Unrelated' });

  await device.replica.sync();
  await device.restart();

  assert.deepEqual(reported, ['DUPLICATE_RECORD', 'PARENT_REFUSED', 'PARENT_REFUSED']);
  assert.deepEqual([device.tasks.get(child.id), (await tasks.get(other.id))?.title], [undefined, 'Unrelated']);
  const [refused] = device.status.refused;
  assert.deepEqual(refused?.attributes, { name: 'Clash', code: 'T' });

  await device.replica.retry(refused.id, { code: 'T2' });
  await device.replica.sync();

  assert.deepEqual([(await tasks.get(child.id))?.done, device.status.refused], [true, []]);
});

void test('an edit that follows a refused one is not taken for a conflict', async (context) => {
  const { id } = await tasks.create({ title: 'Task', assignee: 'ada@example.com' });
  const device = await Device.start(context, server);
  await device.tasks.update(id, { assignee: 'bo', done: true });
  await device.tasks.update(id, { assignee: 'bo@example.com' });

  await device.replica.sync();

  assert.equal((await tasks.get(id))?.assignee, 'bo@example.com');
  assert.deepEqual(
    device.status.refused.map(({ error }) => error.field),
    ['assignee'],
  );
  await device.replica.discard(device.status.refused[0]!.id);
  assert.equal(device.status.refused.length, 0);
});

void test('an outage, a lapsed sign-in and a captive portal leave a change pending', async (context) => {
  const device = await Device.start(context, server);
  const { id } = await device.tasks.create({ title: 'Patient' });
  const replies = [
    errorReply(503, 'BUSY'),
    errorReply(429, 'SLOW'),
    errorReply(401, 'WHO'),
    new Response('<html>', { status: 403 }),
  ];

  for (const reply of replies) {
    device.network.spoilWrites(reply);
    await assert.rejects(device.replica.sync(), { status: reply.status });
    assert.deepEqual([device.status.state, device.status.pending.length], ['error', 1]);
  }
  await device.replica.sync();

  assert.equal((await tasks.get(id))?.title, 'Patient');
});

void test('a change on which the server keeps failing is set aside in the end', async (context) => {
  const device = await Device.start(context, server);
  await device.projects.create({ name: 'Poison' });
  const { id } = await device.tasks.create({ title: 'Behind it' });
  device.network.fault = ({ path }) => (path === '/projects' ? errorReply(500, 'INTERNAL_ERROR') : undefined);

  for (let failures = 0; failures < 4; failures++) {
    await assert.rejects(device.replica.sync(), { status: 500 });
  }
  await device.replica.sync();

  assert.deepEqual([device.status.refused[0]?.attributes, (await tasks.get(id))?.title], [{ name: 'Poison' }, 'Behind it']);
});

void test('a local delete cascades at once, as it then does on the server', async (context) => {
  const project = await projects.create({ name: 'Doomed' });
  const child = await tasks.create({ title: 'Child', project: project.id });
  const next = await tasks.create({ title: 'Next', after: child.id });
  const device = await Device.start(context, server);

  await device.projects.delete(project.id);
  assert.deepEqual([device.tasks.get(child.id), device.tasks.get(next.id)?.after], [undefined, undefined]);
  await device.tasks.update(next.id, { done: true });
  await device.replica.sync();

  assert.deepEqual([device.tasks.get(child.id), device.tasks.get(next.id)], [undefined, await tasks.get(next.id)]);
  assert.deepEqual([device.tasks.get(next.id)?.done, device.status.refused], [true, []]);
});

void test('two tabs share one queue, and each change is made once', async (context) => {
  const device = await Device.start(context, server);
  const tab = await device.openTab();
  const { id } = await device.tasks.create({ title: 'Shared' });
  await Promise.all([tab.records('task').update(id, { done: true }), device.tasks.update(id, { notes: 'both' })]);

  await Promise.all([tab.sync(), device.replica.sync()]);

  const stored = await tasks.get(id);
  assert.deepEqual([stored?._rev, stored?.done, stored?.notes], [3, true, 'both']);
  assert.deepEqual([tab.records('task').get(id), device.tasks.get(id)], [stored, stored]);
});
