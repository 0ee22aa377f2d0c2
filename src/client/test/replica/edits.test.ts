import assert from 'node:assert/strict';
import { after, test, type TestContext } from 'node:test';
import { compareNumbers, ExactNumber, memoryStorage, Replica } from '@relate-functions/client';
import { Device } from '../support/device.js';
import type { IssueInput } from '../support/schema.js';
import { Server } from '../support/server.js';
import { eventually } from '../support/waiting.js';

const server = await new Server().start();
after(() => server.stop());
const issues = server.client().records('issue');

/** Two devices that both have a new issue. */
async function share(context: TestContext, attributes: IssueInput) {
  const { id } = await issues.create(attributes);
  return { id, ada: await Device.start(context, server), bo: await Device.start(context, server) };
}

void test('increments and array edits made offline on two devices all count', async (context) => {
  const { id, ada, bo } = await share(context, { votes: 5, tags: ['old', 'kept'] });

  await ada.issues.update(id, { votes: { $inc: 0.1 } });
  await ada.issues.update(id, { votes: { $inc: 0.1 } });
  await ada.issues.update(id, { tags: { $add: ['ada', 'both'], $remove: ['old'] } });
  await bo.issues.update(id, { title: 'Renamed', votes: { $inc: 0.1 }, tags: { $add: ['both', 'bo'] } });
  assert.deepEqual([ada.issues.get(id)?.votes, ada.issues.get(id)?.tags], [5.2, ['kept', 'ada', 'both']]);
  for (const device of [ada, bo, ada]) {
    await device.replica.sync();
  }

  const stored = await issues.get(id);
  assert.deepEqual([stored?.title, stored?.votes, stored?.tags], ['Renamed', 5.3, ['kept', 'ada', 'both', 'bo']]);
  for (const device of [ada, bo]) {
    assert.deepEqual([device.issues.get(id), device.status.refused], [stored, []]);
  }
});

void test('an offline sum is as exact as the server makes it', async (context) => {
  const { id, ada } = await share(context, {});

  for (const $inc of [0.1, 0.2, -0.3, 1e21, 1, new ExactNumber('1e-15'), -1e21, 2n ** 64n, -1.5]) {
    await ada.issues.update(id, { votes: { $inc } });
    const shown = ada.issues.get(id)?.votes;
    await ada.replica.sync();
    assert.equal(compareNumbers(shown ?? NaN, (await issues.get(id))?.votes ?? NaN), 0, String(shown));
  }
});

void test('an increment whose reply is lost is made once, and never shows twice', async (context) => {
  const { id } = await issues.create({ votes: 1 });
  const ada = await Device.start(context, server, { live: true });
  const shown = new Set<unknown>();
  ada.replica.status.subscribe(() => shown.add(ada.issues.get(id)?.votes));
  ada.issues.view({ filter: { id } }).subscribe(() => shown.add(ada.issues.get(id)?.votes));
  ada.network.fault = ({ method }) => (method === 'GET' ? undefined : 'lose-reply');

  await ada.issues.update(id, { votes: { $inc: 1 } });
  await eventually(() => ada.issues.get(id)?._rev === 2);
  assert.equal(ada.status.pending.length, 1);
  ada.network.spoilWrites();
  await ada.replica.sync();

  assert.deepEqual([(await issues.get(id))?.votes, [...shown].filter((votes) => votes !== 1)], [2, [2]]);
});

void test('a value set after an increment conflicts only with what others did', async (context) => {
  const { id, ada, bo } = await share(context, { votes: 1 });
  await ada.issues.update(id, { votes: { $inc: 1 }, title: 'Ada' });
  await ada.issues.update(id, { votes: 10 });
  await ada.replica.sync();
  assert.deepEqual([ada.issues.get(id)?.votes, ada.status.refused], [10, []]);

  await bo.issues.update(id, { votes: { $inc: 1 } });
  await bo.issues.update(id, { title: 'Ada', votes: 0 });
  await bo.replica.sync();

  assert.deepEqual([bo.issues.get(id)?.votes, bo.status.refused.map(({ error }) => error.code)], [11, ['REVISION_CONFLICT']]);
});

void test('an increment that breaks a rule is refused, and those behind it go on', async (context) => {
  const { id, ada } = await share(context, { votes: 1 });

  await ada.issues.update(id, { votes: { $inc: -2 } });
  await ada.issues.update(id, { votes: { $inc: 5 } });
  await ada.replica.sync();

  assert.deepEqual([ada.issues.get(id)?.votes, ada.status.refused.map(({ error }) => error.field)], [6, ['votes']]);
});

void test("a sequence's number comes with the server's answer, and again after a move", async (context) => {
  const ada = await Device.start(context, server);
  const teams = ada.replica.records('team');
  const [one, other] = [await teams.create({}), await teams.create({})];
  await ada.issues.create({ team: one.id });
  const { id, number } = await ada.issues.create({ team: one.id });
  assert.equal(number, undefined);

  await ada.replica.sync();
  assert.equal(ada.issues.get(id)?.number, 2);
  await ada.issues.update(id, { team: other.id });
  assert.equal(ada.issues.get(id)?.number, undefined);
  await ada.replica.sync();
  assert.equal(ada.issues.get(id)?.number, 1);

  await ada.issues.update(id, { team: one.id });
  await ada.issues.delete(id);
  await ada.replica.sync();
  assert.deepEqual([await issues.get(id), ada.status.refused], [undefined, []]);
});

void test('a ref to many waits for the records that it names, and loses those that are deleted', async (context) => {
  const { id, ada } = await share(context, {});
  const labels = ada.replica.records('label');
  const view = ada.issues.view({ filter: { 'labels.name': 'creme' }, counts: ['labels'] });

  await ada.issues.update(id, { labels: { $add: ['first', 'second'] } });
  await labels.create({ id: 'first', name: 'Crème' });
  await labels.create({ id: 'second' });
  assert.deepEqual(view.getSnapshot()[0]?._counts, { labels: 2 });
  await labels.delete('first');
  assert.deepEqual([view.getSnapshot(), ada.issues.get(id)?.labels], [[], ['second']]);
  await ada.replica.sync();

  assert.deepEqual([(await issues.get(id))?.labels, ada.status.refused], [['second'], []]);
});

void test('offline, the caller is a default and a value in filters, and arrays are spelled as the server will', async () => {
  const client = server.client();
  const { id: user } = await client.auth.me();
  const replica = await Replica.open(client, { storage: memoryStorage(), user, live: false });
  const mine = { filter: { reporter: '$caller.id' } };

  const local = await replica.records('issue').create({ tags: ['b', 'a', 'b'], labels: [] });
  assert.deepEqual([replica.records('issue').find(mine), local.reporter], [[local], user]);
  await replica.sync();
  await replica.close();

  const [stored] = await client.records('issue').find({ filter: { ...mine.filter, id: local.id } });
  const { createdAt, updatedAt, _rev, number } = stored ?? {};
  assert.deepEqual({ ...local, createdAt, updatedAt, _rev, number }, { ...stored, number });
});

void test('a query that the device cannot answer says why', async (context) => {
  const { issues: local } = await Device.start(context, server, { objects: ['issue'] });

  assert.throws(() => local.view({ filter: { 'team.name': 'Core' } }), /does not hold "team". Add it to 'objects'/);
  assert.throws(() => local.find({ sort: ['reporter.name'] }), /holds no users/);
  assert.throws(() => local.find({ sort: ['votes'], orderBy: 'due' }), /not both/);
  assert.throws(() => local.find({ filter: { tags: 'x' } as object }), /not one of has, hasAny, hasAll, null/);
});
