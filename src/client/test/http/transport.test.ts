import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { ConnectionError, type FeedPage } from '@relate-functions/client';
import { errorReply, Network } from '../support/network.js';
import type { Model } from '../support/schema.js';
import { Server } from '../support/server.js';
import { eventually } from '../support/waiting.js';

const server = await new Server().start();
after(() => server.stop());

void test('a write whose reply is lost is sent again and made once', async () => {
  const network = new Network();
  network.spoilWrites('lose-reply', errorReply(503, 'STORE_UNAVAILABLE'));
  const tasks = server.client({ fetch: network.fetch }).records('task');

  const created = await tasks.create({ title: 'Once' });

  assert.equal(network.writes.length, 3);
  assert.deepEqual(await tasks.find({ filter: { title: 'Once' } }), [created]);
});

void test('a refusal is not retried, and a dead connection is given up on', async () => {
  const network = new Network();
  const tasks = server.client({ fetch: network.fetch, retries: 1 }).records('task');

  await assert.rejects(tasks.create({ title: 'x', assignee: 'nobody' }), { status: 400, message: /assignee/ });
  assert.equal(network.writes.length, 1);
  network.spoilWrites('lose-reply', 'lose-reply', 'lose-reply');
  await assert.rejects(tasks.create({ title: 'x' }), ConnectionError);
  assert.equal(network.writes.length, 3);
});

void test('requests that are refused together share one refresh of the token', async () => {
  const network = new Network();
  network.fault = ({ headers }) => (headers.get('Authorization') === 'Bearer 0' ? errorReply(401, 'UNAUTHORIZED') : undefined);
  let refreshes = 0;
  const client = server.client({ fetch: network.fetch, token: ({ refresh }) => String(refresh ? ++refreshes : refreshes) });

  const replies = await Promise.all([client.health(), client.health(), client.health()]);

  assert.deepEqual([replies.length, refreshes], [3, 1]);
  await assert.rejects(server.client({ fetch: network.fetch, token: '0' }).health(), { status: 401 });
});

void test('a refresh that is refused fails the request as a 401, whatever its own status', async () => {
  const network = new Network();
  network.fault = ({ path }) => (path === '/auth/refresh' ? errorReply(403, 'FORBIDDEN') : errorReply(401, 'UNAUTHORIZED'));
  const { accounts } = server.client({ fetch: network.fetch });
  const token = async ({ refresh }: { refresh: boolean }) => (refresh ? (await accounts.refresh('spent')).accessToken : 'old');

  await assert.rejects(server.client({ fetch: network.fetch, token }).health(), { status: 401, code: 'FORBIDDEN' });
});

void test('a page that is not the API is reported as such', async () => {
  const network = new Network();
  network.fault = () => new Response('<h1>Accept the terms</h1>', { headers: { 'Content-Type': 'text/html' } });

  await assert.rejects(server.client({ fetch: network.fetch }).health(), { code: 'UNEXPECTED_REPLY', message: /text\/html/ });
});

void test('a call ends at its time-out, or when it is aborted', async () => {
  const { feed } = server.client({ retries: 0 });
  const held = { since: (await feed.page({ since: 'now' })).next, wait: 25 };
  const controller = new AbortController();

  await assert.rejects(feed.page(held, { timeout: 50 }), { name: 'ConnectionError', message: /within 50 ms/ });
  const call = feed.page(held, { signal: controller.signal });
  controller.abort(new Error('Changed my mind.'));
  await assert.rejects(call, /Changed my mind/);
});

for (const transport of ['poll', 'stream'] as const) {
  void test(`following the feed by ${transport} goes on across a lost connection`, async () => {
    const network = new Network();
    const controller = new AbortController();
    const pages: FeedPage<Model>[] = [];
    const titles = () =>
      pages.flatMap(({ changes }) =>
        changes.map((change) => change.op === 'put' && change.object === 'task' && change.record.title),
      );
    const tasks = server.client().records('task');
    let interruptions = 0;
    const options = { signal: controller.signal, onInterrupted: () => interruptions++ };
    const following = (async () => {
      for await (const page of server.client({ fetch: network.fetch }).feed.follow({ since: 'now', transport }, options)) {
        pages.push(page);
      }
    })();
    await eventually(() => pages.length > 0);

    await tasks.create({ title: 'Before\n\n\u2028 東京' });
    await eventually(() => titles().length === 1);
    network.disconnect();
    await tasks.create({ title: 'During' });
    await eventually(() => interruptions > 0);
    network.connect();
    await eventually(() => titles().length === 2);
    controller.abort();
    await following;

    assert.deepEqual(titles(), ['Before\n\n\u2028 東京', 'During']);
  });
}
