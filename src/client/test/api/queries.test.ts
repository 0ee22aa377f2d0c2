import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import type { Filter, IsoDay, LocalRecords, Patch, Query, RecordsApi, Replica, StoredFile } from '@relate-functions/client';
import type { Issue, IssueInput, IssueRelations, Model } from '../support/schema.js';
import { Server } from '../support/server.js';

const server = await new Server().start();
after(() => server.stop());
const client = server.client();
const [teams, labels, issues] = [client.records('team'), client.records('label'), client.records('issue')];

await client.batch([
  { op: 'create', object: 'team', id: 'core', attributes: { name: 'Core' } },
  { op: 'create', object: 'team', id: 'apps', attributes: { name: 'Apps' } },
  { op: 'create', object: 'label', id: 'bug', attributes: { name: 'Bug' } },
  { op: 'create', object: 'issue', id: 'a', attributes: { team: 'core', due: '2024-03-05', votes: 1, labels: ['bug'] } },
  { op: 'create', object: 'issue', id: 'b', attributes: { team: 'core', due: '2024-03-20', votes: 2, tags: ['x', 'y'] } },
  { op: 'create', object: 'issue', id: 'c', attributes: { team: 'apps', votes: 4, tags: ['y'] } },
]);

const idsOf = (records: { id: string }[]) => records.map(({ id }) => id);

void test('filters follow paths, and take some, none and every', async () => {
  const found = async (filter: Filter<Issue, IssueRelations>) => idsOf(await issues.find({ filter, sort: ['votes'] }));

  assert.deepEqual(await found({ 'team.name': 'Core', votes: { gt: 1 } }), ['b']);
  assert.deepEqual(await found({ 'labels.name': 'BUG' }), ['a']);
  assert.deepEqual(await found({ labels: { none: {} }, tags: { hasAll: ['x', 'y'] } }), ['b']);
  assert.deepEqual(await found({ team: { some: { backlog: { every: { due: { null: false } } } } } }), ['a', 'b']);
  assert.deepEqual(await found({ 'team.backlog.labels.name': 'bug' }), ['a', 'b']);
  assert.equal(await labels.count({ 'issues.team.name': 'Apps' }), 0);
});

void test('a sort crosses refs, and counts come typed', async () => {
  const sorted = await issues.find({ sort: ['team.name', '-votes'] });
  const undatedLast = await issues.find({ sort: ['due'], nulls: 'last' });
  const core = await teams.get('core', { select: ['name'], counts: ['backlog'] });

  assert.deepEqual([idsOf(sorted), idsOf(undatedLast)].map(String), ['c,b,a', 'a,b,c']);
  assert.equal(core?._counts.backlog satisfies number | undefined, 2);
});

void test('several group keys give typed rows, and one gives groups', async () => {
  const { rows, sum } = await issues.aggregate({ groupBy: ['team.name', 'due:month'], sum: 'votes' });
  const { groups } = await issues.aggregate({ groupBy: 'tags' });

  assert.equal(sum, 7);
  assert.deepEqual(rows satisfies { group: [string | null, string | null] }[], [
    { group: ['Apps', null], count: 1, sum: 4 },
    { group: ['Core', '2024-03'], count: 2, sum: 3 },
  ]);
  assert.deepEqual(groups, { x: 1, y: 2, null: 1 });
});

void test('days, users, files and sequences are written and read, and edits change what is there', async () => {
  const { user } = await client.admin.users.create({ name: 'Ada', email: 'ada@example.com' });
  const { hash } = await client.blobs.upload('Hello', { contentType: 'text/plain' });
  const files = [{ hash, name: 'a.txt' }];
  const { id } = await issues.create({ reporter: user.id, due: '2024-02-29', tags: ['a', 'b'], files });

  await issues.update(id, { votes: { $inc: 0.1 }, tags: { $add: ['c'], $remove: ['a'] } });
  await client.batch([{ op: 'update', object: 'issue', id, attributes: { votes: { $inc: 0.2 }, team: 'apps' } }]);

  const issue = await issues.get(id, { expand: ['reporter'] });
  assert.ok(issue);
  assert.deepEqual([issue.due satisfies IsoDay | undefined, issue.number, issue.votes], ['2024-02-29', 2, 0.3]);
  assert.deepEqual([issue.tags, issue.reporter], [['b', 'c'], { id: user.id, name: 'Ada' }]);
  assert.deepEqual(issue.files, [{ hash, name: 'a.txt', size: 5, contentType: 'text/plain' }] satisfies StoredFile[]);
  assert.deepEqual(idsOf(await issues.find({ filter: { 'reporter.name': 'Ada', files: { has: hash } } })), [id]);
  await issues.delete(id);
});

void test('what the compiler refuses, the server refuses too', async () => {
  const mistakes = [
    // @ts-expect-error A team has no title.
    () => issues.find({ filter: { 'team.title': 'Core' } }),
    // @ts-expect-error Votes are numbers.
    () => teams.find({ filter: { 'backlog.votes': 'many' } }),
    // @ts-expect-error A label has no votes.
    () => issues.find({ filter: { labels: { some: { votes: 1 } } } }),
    // @ts-expect-error An array is tested with `has`.
    () => issues.find({ filter: { tags: 'x' } }),
    // @ts-expect-error A sort cannot cross a relation to many.
    () => teams.find({ sort: ['backlog.votes'] }),
    // @ts-expect-error Only a relation to many is counted.
    () => issues.find({ counts: ['team'] }),
    // @ts-expect-error Only a date or day has a month.
    () => issues.aggregate({ groupBy: ['team', 'votes:month'] }),
    // @ts-expect-error Only a number takes `$inc`.
    () => issues.update('a', { title: { $inc: 1 } }),
    // @ts-expect-error It is no option of the select.
    () => issues.update('a', { platforms: { $add: ['watch'] } }),
    // @ts-expect-error The server sets a sequence.
    () => issues.update('a', { number: 7 }),
  ];

  for (const mistake of mistakes) {
    await assert.rejects(mistake, { name: 'RelateError' }, String(mistake));
  }
});

void test('types that name no relations still fit the typed calls', async () => {
  interface ByVotes {
    votes: number;
  }
  const byVotes: ByVotes = { votes: 4 };
  const filter: Filter<Issue> = { $not: { votes: { lt: 4 } } };
  const query: Query<Issue> = { filter };
  const patch: Patch<IssueInput> = { title: 'Plain' };
  const plain: RecordsApi<Issue, IssueInput, IssueRelations> = issues;
  void ((replica: Replica<Model>): LocalRecords<Issue, IssueInput> => replica.records('issue'));

  await plain.update('c', patch);

  for (const found of [issues.find(query), issues.find({ filter }), issues.find({ filter: byVotes })]) {
    assert.deepEqual(idsOf(await found), ['c']);
  }
});
