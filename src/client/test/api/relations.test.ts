import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { memoryStorage, RelateClient, Replica, type Schema } from '@relate-functions/client';
import { relate, scratchFolder, Server } from '../support/server.js';

const schema: Schema = {
  objects: {
    driver: { attributes: { name: 'text' } },
    vehicle: { attributes: { plate: 'text', owner: { type: 'ref', object: 'driver' } } },
    car: { extends: 'vehicle', attributes: { model: 'text' } },
    photo: { attributes: { subject: { type: 'ref', objects: ['driver', 'vehicle'], onDelete: 'cascade' } } },
  },
};
const schemaFile = join(scratchFolder(), 'relate.json');
writeFileSync(schemaFile, JSON.stringify(schema));
const server = await new Server({ schemaFile }).start();
after(() => server.stop());
const client = new RelateClient({ url: server.url, schema });

void test('a query searches, selects and expands', async () => {
  await client.records('driver').create({ id: 'ada', name: 'Ada' });
  await client.records('car').create({ id: 'golf', model: 'Golf', owner: 'ada' });

  const found = await client.records('vehicle').find({ search: 'GOLF', select: ['model', 'owner.name'], expand: ['owner'] });

  assert.deepEqual(found, [{ _object: 'car', id: 'golf', model: 'Golf', owner: { id: 'ada', name: 'Ada' } }]);
});

void test('attaching twice leaves one relationship to detach', async () => {
  const from = { object: 'driver', id: (await client.records('driver').create({})).id };
  const to = { object: 'vehicle', id: (await client.records('car').create({})).id };

  const first = await client.relationships.attach({ from, to, type: 'rents' });
  const second = await client.relationships.attach({ from, to, type: 'rents' });

  assert.equal(second.id, first.id);
  assert.equal(await client.relationships.detach(from, { type: 'rents', to }), 1);
});

void test("a record's relationships and activities come a page at a time", async () => {
  const record = { object: 'driver', id: (await client.records('driver').create({})).id };
  const to = { object: 'car', id: (await client.records('car').create({})).id };
  for (const type of ['first', 'second']) {
    await client.relationships.create({ from: record, to, type });
    await client.activities.track({ record, type });
  }

  for (const api of [client.relationships, client.activities]) {
    const one = await api.page({ record, limit: 1 });
    const two = await api.page({ record, limit: 1, cursor: one.nextCursor });

    assert.deepEqual([...one.records, ...two.records].map(({ type }) => type).sort(), ['first', 'second']);
    assert.equal(two.nextCursor, undefined);
  }
});

void test('a replica sends the target of a polymorphic ref first, and cascades along it', async (context) => {
  const replica = await Replica.open(client, { storage: memoryStorage(), user: 'ada', live: false });
  context.after(() => replica.close());
  await replica.sync();

  await replica.records('photo').create({ id: 'front', subject: 'vehicle/polo' });
  await replica.records('car').create({ id: 'polo' });
  await replica.sync();
  await replica.records('car').delete('polo');

  assert.equal((await client.records('photo').get('front'))?.id, 'front');
  assert.equal(replica.records('photo').get('front'), undefined);
});

void test('generated types carry what the replica needs of families and polymorphic refs', async () => {
  const module = await relate('types', '--schema', schemaFile);

  assert.match(module, /extends: 'vehicle'/);
  assert.match(module, /onDelete: 'cascade', objects: \['driver', 'vehicle'\]/);
});
