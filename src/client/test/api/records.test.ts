import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { ExactNumber, RelateClient, RelateError } from '@relate-functions/client';
import { Server } from '../support/server.js';
import { toArray } from '../support/waiting.js';

const server = await new Server().start();
after(() => server.stop());
const client = server.client();
const tasks = client.records('task');
const projects = client.records('project');

void test('a record is created, read, changed and deleted', async () => {
  const created = await tasks.create({ title: 'Write', notes: 'soon', due: new Date('2030-01-02T03:04:05Z') });
  const updated = await tasks.update(created.id, { done: true, notes: null });

  assert.equal(created.due, '2030-01-02T03:04:05.000Z');
  assert.deepEqual([updated.done, updated.notes], [true, undefined]);
  assert.deepEqual(await tasks.get(created.id), updated);
  await tasks.delete(created.id);
  assert.equal(await tasks.get(created.id), undefined);
});

void test('9007199254740993 is stored, found and summed unchanged', async () => {
  const budget = new ExactNumber('9007199254740993');
  await projects.create({ name: 'Exact', budget: 9007199254740993n });
  await projects.create({ name: 'Exact', budget: 9007199254740992 });

  assert.deepEqual(
    (await projects.find({ filter: { budget } })).map((project) => project.budget),
    [budget],
  );
  assert.equal(String((await projects.aggregate({ filter: { name: 'Exact' }, sum: 'budget' })).sum), '18014398509481985');
});

void test('iteration follows cursors to the end, and a page can tell the total', async () => {
  const estimates = [1, 2, 3, 4, 5, 6, 7];
  await client.batch(estimates.map((estimate) => ({ op: 'create', object: 'task', attributes: { title: 'Paged', estimate } })));
  const query = { filter: { title: 'Paged' }, orderBy: 'estimate', order: 'asc', limit: 3 } as const;

  const page = await tasks.page({ ...query, count: true });

  assert.deepEqual([page.records.length, page.total], [3, 7]);
  assert.deepEqual(
    (await toArray(tasks.iterate(query))).map(({ estimate }) => estimate),
    estimates,
  );
  assert.equal(await tasks.count({ title: 'Paged', estimate: { gt: 5 } }), 2);
  assert.notDeepEqual(await tasks.explain(query), {});
});

void test('a count takes a search, of an object or of a list', async (context) => {
  await Promise.all(['red apple', 'green apple', 'red pear'].map((notes) => tasks.create({ title: 'Counted', notes })));
  const list = await client.lists.create({ name: 'Counted', object: 'task', type: 'dynamic', filter: { title: 'Counted' } });
  context.after(() => client.lists.delete(list.id));

  assert.equal(await tasks.count({ title: 'Counted' }, { search: 'apple' }), 2);
  assert.equal(await client.lists.count(list.id, { notes: { like: 'red%' } }, { search: 'apple' }), 1);
});

void test('an aggregate is explained, with the index that would spare its scan', async () => {
  const { strategy, suggestedIndex } = await tasks.explainAggregate({ filter: { notes: 'soon' }, sum: 'estimate' });

  assert.deepEqual([strategy, suggestedIndex], ['scan', ['notes']]);
});

void test('an import reads each named column into its attribute, or leaves it out', async () => {
  const columns = ['Label, long:name', 'Key:code', 'budget:'];

  await projects.import('"Label, long",Key,budget\nMapped,M1,5\n', { contentType: 'text/csv', columns });

  const [project] = await projects.find({ filter: { code: 'M1' } });
  assert.deepEqual([project?.name, project?.budget], ['Mapped', undefined]);
});

void test('an upsert finds its record by the unique value', async () => {
  const first = await projects.upsert({ code: 'U', name: 'One' });
  const second = await projects.upsert({ code: 'U', name: 'Two' });

  assert.deepEqual([second.id, second.name], [first.id, 'Two']);
});

void test('a stale revision is refused with the current record', async () => {
  const task = await tasks.create({ title: 'First' });
  const current = await tasks.update(task.id, { title: 'Second' }, { ifMatch: task._rev });

  const error: unknown = await tasks.delete(task.id, { ifMatch: task._rev }).catch((thrown: unknown) => thrown);

  assert.ok(error instanceof RelateError);
  assert.deepEqual([error.status, error.code, error.details.current], [412, 'REVISION_CONFLICT', current]);
});

void test('a batch gives each result its type', async () => {
  const [task, project] = await client.batch([
    { op: 'create', object: 'task', attributes: { title: 'Child', project: 'batched' } },
    { op: 'create', object: 'project', id: 'batched', attributes: { name: 'Parent' } },
  ]);

  assert.deepEqual([task.title, project.name], ['Child', 'Parent']);
});

void test('expanded and selected records have the types of what comes back', async () => {
  const project = await projects.create({ name: 'Whole', code: 'W' });
  const first = await tasks.create({ title: 'First', project: project.id });
  const second = await tasks.create({ title: 'Second', project: project.id, after: first.id });

  const shaped = await projects.get(project.id, { select: ['code'], expand: ['tasks.after'] });

  assert.deepEqual(
    shaped?.tasks.map(({ title, after }) => [title, typeof after === 'object' && after.title]),
    [
      ['Second', 'First'],
      ['First', false],
    ],
  );
  // @ts-expect-error It was not selected.
  assert.deepEqual([shaped.code, shaped.name], ['W', undefined]);
  assert.equal((await tasks.parent(second.id, 'project'))?.name, 'Whole');
  assert.equal(await tasks.parent(first.id, 'after'), undefined);
});

void test('what the types forbid, the server refuses too', async () => {
  const refusal = { code: 'VALIDATION_ERROR' };

  // @ts-expect-error A title is required.
  await assert.rejects(tasks.create({ done: true }), refusal);
  // @ts-expect-error It is not an option.
  await assert.rejects(tasks.create({ title: 'x', priority: 'urgent' }), refusal);
  // @ts-expect-error There is no such field.
  await assert.rejects(tasks.find({ filter: { colour: 'red' } }), refusal);
  // @ts-expect-error An estimate is a number.
  await assert.rejects(tasks.count({ estimate: { gt: 'many' } }), refusal);
  // @ts-expect-error There is no such object.
  assert.throws(() => client.records('tsak'), /no object "tsak"/);
});

void test('an id cannot lead to another route', async () => {
  await assert.rejects(tasks.delete('..'), RangeError);
  await assert.rejects(tasks.get(''), RangeError);
  assert.equal(await tasks.get('../projects?x=#'), undefined);
});

void test('relationships, activities and lists have their calls', async () => {
  const from = { object: 'task', id: (await tasks.create({ title: 'From', done: true })).id } as const;
  const to = { object: 'task', id: (await tasks.create({ title: 'To' })).id } as const;

  const link = await client.relationships.create({ type: 'blocks', from, to, attributes: { weight: 1 } });
  const changed = await client.relationships.update(link.id, { weight: 2 });
  assert.deepEqual(await client.relationships.list({ record: to, type: 'blocks' }), [changed]);
  assert.equal((await client.relationships.attach({ type: 'blocks', from, to })).id, link.id);
  await client.relationships.attach({ type: 'follows', from, to });
  assert.equal((await toArray(client.relationships.iterate({ record: from, limit: 1 }))).length, 2);
  assert.equal(await client.relationships.detach(from, { type: 'follows', to }), 1);
  await client.relationships.delete(link.id);
  assert.deepEqual(await client.relationships.list(), []);

  const activity = await client.activities.track({ record: from, type: 'seen', occurredAt: new Date(0) });
  assert.deepEqual(await client.activities.list({ record: from, before: new Date(1) }), [activity]);
  assert.deepEqual(await toArray(client.activities.iterate({ type: 'seen' })), [activity]);

  const list = await client.lists.create({ name: 'Mine', object: 'task', type: 'static' });
  await client.lists.addTo(list.id, [from.id, to.id]);
  assert.equal((await toArray(client.lists.iterate(list.id, { limit: 1 }))).length, 2);
  assert.equal(await client.lists.count(list.id, { done: true }), 1);
  await client.lists.removeFrom(list.id, [from.id]);
  assert.deepEqual(
    (await client.lists.items(list.id)).records.map(({ id }) => id),
    [to.id],
  );
  const renamed = await client.lists.update(list.id, { name: 'Ours' });
  assert.deepEqual([await client.lists.get(list.id)], await client.lists.list({ object: 'task' }));
  assert.equal(renamed.name, 'Ours');
  await client.lists.delete(list.id);
  await assert.rejects(client.lists.get(list.id), { code: 'LIST_NOT_FOUND' });
});

void test('a client can learn the schema at run time, and call any route', async () => {
  const untyped = new RelateClient({ url: `${server.url}/`, schema: await client.fetchSchema() });
  const task = await untyped.records('task').create({ title: 'Untyped' });

  assert.deepEqual(await untyped.request('GET', '/tasks/count', { query: { id: task.id } }), { count: 1 });
  assert.equal((await untyped.send('GET', `/tasks/${task.id}`)).headers.get('ETag'), `"${task._rev}"`);
  assert.deepEqual([await untyped.health(), await untyped.migrate()], [{ status: 'ok' }, { ok: true }]);
  assert.deepEqual((await untyped.planMigration()).migrations, []);
  assert.equal((await untyped.admin.migrationStatus()).isCurrent, true);
});

void test('files go in and out: blobs, imports and exports', async () => {
  const bytes = new Uint8Array([0, 255, 13, 10]);
  const stored = await client.blobs.upload(bytes, { contentType: 'image/png' });
  const downloaded = await client.blobs.download(stored.hash);
  assert.deepEqual([new Uint8Array(await downloaded.arrayBuffer()), downloaded.type], [bytes, 'image/png']);
  const opened = await client.blobs.open(stored.hash);
  assert.deepEqual([opened.bodyUsed, new Uint8Array(await opened.arrayBuffer())], [false, bytes]);

  const csv = new Blob(['name,code\nImported,I1\nImported,I2\n'], { type: 'text/csv' });
  assert.deepEqual(await projects.import(csv, { dryRun: true }), { created: 2, updated: 0 });
  assert.equal(await projects.count({ name: 'Imported' }), 0);
  await projects.import(csv);
  const exported = await projects.export({ filter: { name: 'Imported' }, format: 'ndjson' });
  assert.deepEqual(await projects.import(await exported.text(), { contentType: exported.type }), { created: 0, updated: 2 });

  const dump = 'name,code\nNULL,I3\n';
  await assert.rejects(projects.import(dump), /nullText/);
  await projects.import(dump, { nullText: '' });
  assert.equal(await projects.count({ name: 'NULL' }), 1);
});
