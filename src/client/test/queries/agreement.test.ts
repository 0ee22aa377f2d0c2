import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { ExactNumber, stringifyJson, type Filter, type Query } from '@relate-functions/client';
import { Device } from '../support/device.js';
import { Random } from '../support/random.js';
import type { Task, TaskInput } from '../support/schema.js';
import { Server } from '../support/server.js';

const VALUES = {
  notes: [
    '',
    'a',
    'A',
    'ab',
    'a_b',
    '50%',
    'a\\b',
    'Émile',
    'émile',
    'ΟΔΟΣ',
    'οδος',
    'Straße',
    'STRASSE',
    'İi',
    'ıI',
    'ſ',
    '🚀',
    '\uff21',
  ],
  estimate: [0, -20, 0.1, 9, 100, 1e21, 9007199254740992, new ExactNumber('9007199254740993'), new ExactNumber('-1e-399')],
  due: ['0001-01-01', '1969-12-31T23:59:59.999Z', '2024-03-01 01:00+01:00', '2024-03-01T00:00', 1709251200001, new Date(0)],
  assignee: ['ada@example.com', 'ADA@example.com', 'Bo@example.com', 'élan@example.com', 'ÉLAN@example.com'],
  priority: ['low', 'high', "can't wait"],
  done: [true, false],
};
const PATTERNS = [
  '%',
  '_',
  'a%',
  '%b',
  'a_b',
  'a\\_b',
  '%\\%',
  'a\\\\b',
  'a\\b',
  'ÉM%',
  '%ς',
  '%ss%',
  '%i',
  's',
  '_%_%_',
  '%@EX%',
];
const FIELDS = Object.keys(VALUES) as (keyof typeof VALUES)[];

const server = await new Server().start();
after(() => server.stop());
const random = new Random('agreement');

function anyTask(): TaskInput {
  const attributes = FIELDS.filter(() => random.percent(80)).map(
    (field) => [field, random.pick<unknown>(VALUES[field])] as const,
  );
  return { title: 'Task', ...Object.fromEntries(attributes), details: random.pick([null, { deep: [1] }]) };
}

function anyFilter(depth = 0): Filter<Task> {
  const field = random.pick(FIELDS);
  const value = () => random.pick<unknown>(VALUES[field]);
  const valueOrNull = () => (random.percent(20) ? null : value());
  const terms = [
    () => ({ [field]: valueOrNull() }),
    () => ({ [field]: { [random.pick(['eq', 'ne'])]: valueOrNull() } }),
    () => ({ [field]: { [random.pick(['gt', 'gte'])]: value(), [random.pick(['lt', 'lte', 'ne'])]: value() } }),
    () => ({ [field]: { [random.pick(['gt', 'gte', 'lt', 'lte'])]: value() } }),
    () => ({ [field]: { in: Array.from({ length: random.below(4) }, valueOrNull) } }),
    () => ({ [random.pick([field, 'details'])]: { null: random.percent(50) } }),
    () => ({ [random.pick(['notes', 'notes', 'assignee', 'priority'])]: { like: random.pick(PATTERNS) } }),
    () => ({ due: { on: random.pick(['1969-12-31', '1970-01-01', '2024-02-29', '2024-03-01']) } }),
  ];
  const connectives = [
    () => ({ [random.pick(['$and', '$or'])]: Array.from({ length: random.below(4) }, () => anyFilter(depth + 1)) }),
    () => ({ $not: anyFilter(depth + 1) }),
  ];
  return random.pick<() => object>(depth < 2 && random.percent(35) ? connectives : terms)();
}

void test('a replica answers random queries exactly as the server does', async (context) => {
  const client = server.client();
  // Records of one batch share a creation time, so that ties reach the id.
  for (let batch = 0; batch < 4; batch++) {
    await client.batch(Array.from({ length: 20 }, () => ({ op: 'create', object: 'task', attributes: anyTask() }) as const));
  }
  const device = await Device.start(context, server, { limit: 7 });
  let selective = 0;

  for (let round = 0; round < 500; round++) {
    const query: Query<Task> = {
      filter: anyFilter(),
      search: random.percent(10) ? random.pick(['ÉMI', 'task ada@', "can't", 'ß', '%', 'emile', 'Οδός', 'ii']) : undefined,
      timeZone: random.pick([undefined, 'America/New_York', 'Asia/Tokyo']),
      orderBy: random.pick([undefined, 'id', 'createdAt', 'updatedAt', ...FIELDS] as const),
      order: random.pick([undefined, 'asc', 'desc'] as const),
      limit: random.pick([undefined, 5]),
      offset: random.pick([undefined, 3]),
    };
    const expected = await client.records('task').find(query);

    assert.deepEqual(device.tasks.find(query), expected, stringifyJson(query));
    selective += Number(expected.length > 0 && expected.length < 70);
  }
  assert.ok(selective > 300, `Only ${selective} queries told records apart.`);
});

void test('a replica folds every script for a search as the server does', async (context) => {
  const texts = ['Łódź', 'Tiếng', 'ﬁnal', '한국', 'がっこう', 'ｶﾞｽ', 'שָׁלוֹם', 'கொடு', '𝐁old'];
  const client = server.client();
  await Promise.all(texts.map((notes) => client.records('task').create({ title: 'Folded', notes })));
  const device = await Device.start(context, server);

  const plain = ['lodz', 'TIENG', 'final', 'ガス', 'שלום', 'bold'];
  const searches = [...texts, ...plain].flatMap((text) => [text, text.normalize('NFKD')]);
  for (const [search, count] of [...searches.map((text) => [text, 1] as const), ['하', 0] as const, ['か', 0] as const]) {
    const expected = await client.records('task').find({ search });
    assert.equal(expected.length, count, search);
    assert.deepEqual(device.tasks.find({ search }), expected, search);
  }
});

void test('a form and a fetched record can be written', async () => {
  const tasks = server.client().records('task');
  const form = new FormData();
  form.set('title', 'From a form');
  form.set('estimate', '1.50');

  const task = await tasks.create(form);

  assert.equal(task.estimate, 1.5);
  assert.equal((await tasks.update(task.id, { ...task, title: 'Edited' })).title, 'Edited');
  await assert.rejects(tasks.update(task.id, { ...task, title: 'Stale' }), { code: 'REVISION_CONFLICT' });
});

void test('a value written offline is spelled as the server will return it', async (context) => {
  const device = await Device.start(context, server);
  const local = await Promise.all(VALUES.due.map((due) => device.tasks.create({ title: 'Dated', due, estimate: 2n ** 64n })));

  await device.replica.sync();

  for (const { id, due, estimate } of local) {
    const stored = await device.client.records('task').get(id);
    assert.deepEqual([due, String(estimate)], [stored?.due, String(stored?.estimate)]);
  }
});

void test('a mistaken local query says what is wrong', async (context) => {
  const { tasks } = await Device.start(context, server);
  const find = (filter: object) => () => tasks.find({ filter });

  assert.throws(find({ colour: 'red' }), /no field "colour"/);
  assert.throws(find({ estimate: { near: 1 } }), /"near" on "estimate"/);
  assert.throws(find({ due: '2024-02-30' }), /"due", of type date/);
});
