import assert from 'node:assert/strict';
import { after, test, type TestContext } from 'node:test';
import type { Conflict, Resolver } from '@relate-functions/client';
import { Device } from '../support/device.js';
import { Server } from '../support/server.js';

const server = await new Server().start();
after(() => server.stop());
const tasks = server.client().records('task');

/** A device that holds a task whose title someone else has since changed. */
async function behind(context: TestContext, resolve?: Resolver) {
  const { id } = await tasks.create({ title: 'Base' });
  const device = await Device.start(context, server, { resolve });
  await tasks.update(id, { title: 'Theirs' });
  return { id, device };
}

void test('changes to different fields merge without the resolver', async (context) => {
  const { id, device } = await behind(context, () => assert.fail('There is no conflict.'));
  await device.tasks.update(id, { done: true });

  await device.replica.sync();

  assert.deepEqual([device.tasks.get(id)?.title, device.tasks.get(id)?.done, device.status.refused], ['Theirs', true, []]);
});

void test('a change that lands between the merge and the write is merged too', async (context) => {
  const { id, device } = await behind(context, async ({ theirs }) => {
    await tasks.update(id, { notes: 'Meanwhile' }, { ifMatch: theirs._rev });
    return 'mine' as const;
  });
  await device.tasks.update(id, { title: 'Mine' });

  await device.replica.sync();

  assert.equal(device.network.writes.length, 2);
  assert.deepEqual([device.tasks.get(id)?.title, device.tasks.get(id)?.notes], ['Mine', 'Meanwhile']);
});

for (const [resolution, title] of [
  ['mine', 'Mine'],
  ['theirs', 'Theirs'],
  [{ title: 'Both' }, 'Both'],
] as const) {
  void test(`the resolver sees the contested field and can make it "${title}"`, async (context) => {
    const conflicts: Conflict[] = [];
    const { id, device } = await behind(context, (conflict) => (conflicts.push(conflict), resolution));
    await device.tasks.update(id, { title: 'Mine', done: true });

    await device.replica.sync();

    const seen = conflicts.map(({ fields, base, mine, theirs }) => [fields, base, mine, theirs.title]);
    assert.deepEqual(seen, [[['title'], { title: 'Base' }, { title: 'Mine' }, 'Theirs']]);
    const stored = await tasks.get(id);
    assert.deepEqual([stored?.title, stored?.done, device.tasks.get(id)], [title, true, stored]);
  });
}

for (const [name, resolve] of [
  ['no resolver', undefined],
  ['a resolver that throws', () => assert.fail()],
] as const) {
  void test(`with ${name} the contested field is kept for the user, who can insist`, async (context) => {
    const { id, device } = await behind(context, resolve);
    await device.tasks.update(id, { title: 'Mine', done: true });

    await device.replica.sync();

    const [kept] = device.status.refused;
    assert.deepEqual([kept?.error.code, kept?.attributes], ['REVISION_CONFLICT', { title: 'Mine' }]);
    assert.deepEqual([device.tasks.get(id)?.title, device.tasks.get(id)?.done], ['Theirs', true]);
    await device.replica.retry(kept!.id);
    await device.replica.sync();
    assert.equal((await tasks.get(id))?.title, 'Mine');
  });
}

void test('deleting a record that someone has changed is a conflict', async (context) => {
  const { id, device } = await behind(context);
  await device.tasks.delete(id);

  await device.replica.sync();

  assert.deepEqual([device.tasks.get(id)?.title, device.status.refused[0]?.op], ['Theirs', 'delete']);
  await device.replica.retry(device.status.refused[0]!.id);
  await device.replica.sync();
  assert.equal(await tasks.get(id), undefined);
});

void test('an edit of a record that someone has deleted is kept for the user', async (context) => {
  const { id, device } = await behind(context);
  await device.tasks.update(id, { notes: 'An hour of typing' });
  await tasks.delete(id);

  await device.replica.sync();

  const [kept] = device.status.refused;
  assert.deepEqual([kept?.error.code, kept?.attributes], ['RECORD_NOT_FOUND', { notes: 'An hour of typing' }]);
  assert.equal(device.tasks.get(id), undefined);
});
