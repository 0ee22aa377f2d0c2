import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { runInThisContext } from 'node:vm';
import { memoryStorage, RelateClient, Replica, stringifyJson, type AnyRecord, type Schema } from '@relate-functions/client';
import { RandomModel } from '../support/random-model.js';
import { RandomQueries } from '../support/random-query.js';
import { Random } from '../support/random.js';
import { relate, scratchFolder, Server } from '../support/server.js';

const ROUNDS = 120;

const random = new Random(process.env.SEED ?? 'relations');
// One server takes several unrelated models, since it is slow to start.
const models = ['a', 'b', 'c', 'd'].map((prefix) => new RandomModel(random, prefix));
const written: Schema = {
  objects: Object.fromEntries(models.flatMap((model) => model.definitions())),
  relationships: Object.fromEntries(models.flatMap((model) => Object.entries(model.relationships))),
};
const schemaFile = join(scratchFolder(), 'relate.json');
writeFileSync(schemaFile, JSON.stringify(written));

const server = await new Server({ schemaFile }).start();
after(() => server.stop());
const client = new RelateClient({ url: server.url, schema: written });

/** The constant at the end of what `relate types` writes, which is plain JavaScript. */
async function generatedSchema(): Promise<Schema> {
  const module = await relate('types', '--schema', schemaFile);
  return runInThisContext(`(${/export const schema.* = (\{[^]*\});/.exec(module)?.[1]})`) as Schema;
}

/** The last record of each object is deleted, which clears some refs and leaves others dangling. */
async function fill(model: RandomModel): Promise<void> {
  const { objects } = model;
  // Records of one batch share a creation time, so that ties reach the id.
  for (const half of [0, 1]) {
    const records = objects.flatMap(({ name: object, ids }) =>
      ids.filter((_, at) => at % 2 === half).map((id) => ({ object, id })),
    );
    await client.batch(records.map((record) => ({ op: 'create', ...record, attributes: {} }) as const));
  }
  for (const object of objects) {
    const updates = object.ids.map((id, place) => ({ object: object.name, id, attributes: model.attributesOf(object, place) }));
    await client.batch(updates.map((update) => ({ op: 'update', ...update }) as const));
  }
  const anyOf = (object: string) => ({ object, id: random.pick(objects.find(({ name }) => name === object)?.ids ?? []) });
  for (const [type, { from, to }] of Object.entries(model.relationships)) {
    for (let count = 0; count < 15; count++) {
      await client.relationships.create({ type, from: anyOf(from), to: anyOf(to) });
    }
  }
  await client.batch(objects.map(({ name, ids }) => ({ op: 'delete', object: name, id: ids.at(-1) ?? '' }) as const));
}

void test('on random schemas a replica answers queries across relations exactly as the server does', async (context) => {
  for (const model of models) {
    await fill(model);
  }
  const replicas: Replica[] = [];
  for (const schema of [written, await generatedSchema()]) {
    const options = { storage: memoryStorage(), user: 'ada', live: false, include: ['relationships'] } as const;
    const replica = await Replica.open(new RelateClient({ url: server.url, schema }), options);
    context.after(() => replica.close());
    await replica.sync();
    replicas.push(replica);
  }
  const queries = new RandomQueries(random);
  let selective = 0;

  for (let round = 0; round < ROUNDS * models.length; round++) {
    const object = random.pick(random.pick(models).objects);
    const query = queries.on(object);
    const story = `Seed ${random.seed}, ${object.name}: ${stringifyJson(query)}`;
    const expected: AnyRecord[] = [];
    await assert.doesNotReject(async () => {
      for await (const record of client.records(object.name).iterate({ ...query, limit: random.pick([5, 100]) })) {
        expected.push(record);
      }
    }, story);

    for (const replica of replicas) {
      assert.deepEqual(replica.records(object.name).find(query), expected, story);
    }
    selective += Number(expected.length > 0 && expected.length < object.ids.length - 1);
  }
  assert.ok(selective > ROUNDS, `Only ${selective} queries told records apart.`);
});
