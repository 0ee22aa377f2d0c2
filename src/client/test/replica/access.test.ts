import assert from 'node:assert/strict';
import { after, test, type TestContext } from 'node:test';
import { ConnectionError, memoryStorage, Replica } from '@relate-functions/client';
import { errorReply, Network } from '../support/network.js';
import { Server } from '../support/server.js';

const server = await new Server({ open: false }).start();
after(() => server.stop());
const root = server.client({ token: await server.relate('keys', 'create', '--role', 'admin') });

/** A caller whose role, which is named after the test, lets them do anything with tasks. */
async function start(context: TestContext, role: string) {
  await root.admin.roles.put(role, { permissions: ['task.*'] });
  const { id, key } = await root.admin.keys.create({ roles: [role] });
  const network = new Network();
  const client = server.client({ token: key, fetch: network.fetch });
  const replica = await Replica.open(client, { storage: memoryStorage(), user: id, live: false });
  context.after(() => replica.close());
  await replica.sync();
  return { network, client, replica, tasks: replica.records('task') };
}

for (const op of ['create', 'update', 'delete'] as const) {
  void test(`a change (${op}) whose reply was lost is not refused when it is resent with less access`, async (context) => {
    const existing = await root.records('task').create({ title: 'Before' });
    const { network, replica, tasks } = await start(context, op);
    const id = op === 'create' ? (await tasks.create({ title: 'After' })).id : existing.id;
    if (op !== 'create') {
      await (op === 'update' ? tasks.update(id, { title: 'After' }) : tasks.delete(id));
    }
    network.spoilWrites('lose-reply');
    await assert.rejects(replica.sync(), ConnectionError);
    await root.admin.roles.put(op, { permissions: ['task.read'] });

    await replica.sync();

    const { pending, refused } = replica.status.getSnapshot();
    assert.deepEqual([pending, refused], [[], []]);
    assert.equal(tasks.get(id)?.title, op === 'delete' ? undefined : 'After');
    assert.deepEqual(tasks.get(id), await root.records('task').get(id));
  });
}

void test('a change stays pending if its caller is shut out between the pull and the push', async (context) => {
  const { network, replica, tasks } = await start(context, 'banned');
  const { id } = await tasks.create({ title: 'Made' });
  network.spoilWrites('lose-reply');
  await assert.rejects(replica.sync(), ConnectionError);
  let isBanned = false;
  network.fault = ({ method }) => {
    isBanned ||= method !== 'GET';
    return isBanned ? errorReply(403, 'FORBIDDEN') : undefined;
  };

  await assert.rejects(replica.sync(), { code: 'FORBIDDEN' });
  assert.equal(replica.status.getSnapshot().pending.length, 1);
  network.fault = () => undefined;
  await replica.sync();

  assert.deepEqual([replica.status.getSnapshot().refused, tasks.get(id)?._rev], [[], 1]);
});

void test('a call whose result is withheld says that its write was made', async (context) => {
  const { client } = await start(context, 'caller');
  const create = () => client.records('task').create({ title: 'Once' }, { idempotencyKey: 'once' });
  await create();
  await root.admin.roles.put('caller', { permissions: ['task.read'] });

  await assert.rejects(create(), { status: 204, code: 'REPLY_WITHHELD', message: /was made/ });
});
