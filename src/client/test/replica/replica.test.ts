import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { RelateClient, Replica, type Upgrade } from '@relate-functions/client';
import { Device } from '../support/device.js';
import { errorReply } from '../support/network.js';
import { Server } from '../support/server.js';
import { eventually } from '../support/waiting.js';

const server = await new Server().start();
after(() => server.stop());
const client = server.client();
const tasks = client.records('task');

void test('a view keeps its snapshot, and stays quiet, until its own result changes', async (context) => {
  const device = await Device.start(context, server);
  const { subscribe, getSnapshot } = device.tasks.view({ filter: { notes: 'viewed' } });
  let calls = 0;
  const unsubscribe = subscribe(() => calls++);

  const { id } = await device.tasks.create({ title: 'In', notes: 'viewed' });
  const snapshot = getSnapshot();
  await device.tasks.create({ title: 'Out' });
  assert.deepEqual([calls, snapshot.length, getSnapshot() === snapshot], [1, 1, true]);

  unsubscribe();
  await device.tasks.update(id, { notes: 'gone' });
  assert.deepEqual([calls, getSnapshot()], [1, []]);
});

void test('a view never steps back while a change is on its way', async (context) => {
  const { id } = await tasks.create({ title: 'Old' });
  const device = await Device.start(context, server);
  const view = device.tasks.view({ filter: { id } });
  const titles = new Set<string | undefined>();
  await device.tasks.update(id, { title: 'New' });
  view.subscribe(() => titles.add(view.getSnapshot()[0]?.title));

  await device.replica.sync();

  assert.deepEqual([...titles], ['New']);
});

for (const transport of ['poll', 'stream'] as const) {
  void test(`a live replica sends, receives and catches up by itself, by ${transport}`, async (context) => {
    const device = await Device.start(context, server, { live: true, transport });

    const { id } = await device.tasks.create({ title: 'Sent' });
    await eventually(() => tasks.get(id));
    await tasks.update(id, { title: 'Received' });
    await eventually(() => device.tasks.get(id)?.title === 'Received');
    device.network.disconnect();
    await eventually(() => device.status.state === 'offline');
    await tasks.update(id, { title: 'Missed' });
    await device.tasks.update(id, { done: true });
    device.network.connect();
    await eventually(() => device.status.state === 'online' && device.status.pending.length === 0);

    assert.deepEqual(device.tasks.get(id), await tasks.get(id));
    assert.deepEqual([device.tasks.get(id)?.title, device.tasks.get(id)?.done], ['Missed', true]);
  });
}

void test('when the feed starts again, pending changes stay and vanished records go', async (context) => {
  const [kept, gone] = [await tasks.create({ title: 'Kept' }), await tasks.create({ title: 'Gone' })];
  const device = await Device.start(context, server, { limit: 2 });
  await device.tasks.update(kept.id, { done: true });
  await tasks.delete(gone.id);
  const faults = [errorReply(410, 'SYNC_EXPIRED'), undefined, 'lose-reply' as const];
  device.network.fault = () => faults.shift();

  await assert.rejects(device.replica.sync());
  await device.restart();
  assert.equal(device.tasks.get(kept.id)?.done, true);
  await device.replica.sync();

  assert.deepEqual([device.tasks.get(gone.id), (await tasks.get(kept.id))?.done], [undefined, true]);
  assert.deepEqual(device.tasks.find(), await tasks.find());
});

void test('changes made under an older schema are upgraded, or kept if they no longer fit', async (context) => {
  const device = await Device.start(context, server);
  const older = { objects: { todo: { attributes: { name: 'text' } }, memo: { attributes: { text: 'text' } } } };
  const options = { storage: device.storage, user: 'bo', live: false };
  const before = await Replica.open(new RelateClient({ url: server.url, schema: older }), options);
  const { id } = await before.records('todo').create({ name: 'Renamed since' });
  await before.records('memo').create({ text: 'Dropped since' });
  const upgrade: Upgrade = (values) => {
    const { name, ...rest } = values.attributes;
    return values.object === 'todo'
      ? { object: 'task', attributes: { ...rest, ...(name !== undefined && { title: name }) } }
      : values;
  };

  const upgraded = await Replica.open(client, { ...options, version: 2, upgrade });
  await upgraded.sync();

  assert.equal((await tasks.get(id))?.title, 'Renamed since');
  assert.deepEqual(
    upgraded.status.getSnapshot().refused.map(({ attributes }) => attributes),
    [{ text: 'Dropped since' }],
  );
  await assert.rejects(before.sync(), /opened elsewhere with another schema/);
  await assert.rejects(Replica.open(client, options), /has version 2/);
});

void test('each user and workspace has data of their own, which can be erased', async (context) => {
  const device = await Device.start(context, server);
  await device.tasks.create({ title: 'Private' });
  const otherUser = await device.openTab({ user: 'bo' });
  const otherWorkspace = await Replica.open(server.client({ workspace: 'b' }), {
    storage: device.storage,
    user: 'ada',
    live: false,
  });

  assert.deepEqual([otherUser.records('task').count(), otherWorkspace.records('task').count()], [0, 0]);
  await device.replica.erase();
  await assert.rejects(device.tasks.create({ title: 'Late' }), /closed/);
  await device.restart();
  assert.deepEqual([device.tasks.count(), device.status.pending, device.status.loaded], [0, [], false]);
});

void test('a write that the storage refuses is reported and does not show', async (context) => {
  const device = await Device.start(context, server);
  await device.restart({
    storage: {
      open: async (name) => ({ ...(await device.storage.open(name)), write: () => Promise.reject(new Error('Disk full')) }),
    },
  });

  await assert.rejects(device.tasks.create({ title: 'Unstored' }), /Disk full/);

  assert.equal(device.tasks.count({ title: 'Unstored' }), 0);
});

void test('relationships and lists come along when asked for, and go with their records', async (context) => {
  const from = { object: 'task', id: (await tasks.create({ title: 'From' })).id } as const;
  const link = await client.relationships.create({ type: 'self', from, to: from });
  const list = await client.lists.create({ name: 'Mine', object: 'task', type: 'static' });
  await client.lists.addTo(list.id, [from.id]);

  const { replica } = await Device.start(context, server, { objects: ['task'], include: ['relationships', 'lists'] });

  assert.deepEqual([replica.relationships.getSnapshot(), replica.lists.getSnapshot()], [[link], [list]]);
  assert.deepEqual(
    replica.listEntries.getSnapshot().map((entry) => [entry.list, entry.record]),
    [[list.id, from]],
  );
  assert.throws(() => replica.records('project'), /does not hold "project"/);
  await tasks.delete(from.id);
  await replica.sync();
  assert.deepEqual([replica.relationships.getSnapshot(), replica.listEntries.getSnapshot()], [[], []]);
});

void test('an object holds those that extend it, and a polymorphic ref orders and cascades like any other', async (context) => {
  const device = await Device.start(context, server, { objects: ['note', 'task'] });
  const notes = device.replica.records('note');
  await device.replica.records('reminder').create({ about: 'task/subject', place: 'Harbour', at: 0, pin: '1234' });
  await device.tasks.create({ id: 'subject', title: 'Subject' });
  assert.equal((await notes.create({ text: 'Plain' })).colour, 'yellow');
  assert.equal(notes.count({ _object: 'reminder' }), 1);

  await device.replica.sync();

  for (const query of [{}, { search: 'harbour' }, { filter: { _object: 'note' } }] as const) {
    assert.deepEqual(notes.find(query), await client.records('note').find(query));
  }
  await device.tasks.delete('subject');
  assert.deepEqual(
    notes.find().map(({ text }) => text),
    ['Plain'],
  );
});
