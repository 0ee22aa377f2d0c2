import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ConnectionError, type Resolver } from '@relate-functions/client';
import { Device } from '../support/device.js';
import { Random } from '../support/random.js';
import { Server } from '../support/server.js';
import { toArray } from '../support/waiting.js';

const SEED = process.env.SEED ?? '1';
const ROUNDS = 240;
const SERVER_RESTARTS = [80, 160];

/** Each device alone writes one of these, so its last value must survive all merges. */
const OWN_FIELDS = [
  (round: number) => ({ estimate: round }),
  (round: number) => ({ due: new Date(round).toISOString() }),
  (round: number) => ({ assignee: `round${round}@example.com` }),
];

const wordsOf = (text: unknown) => (typeof text === 'string' ? text.split(' ') : []);

/** Every device adds words of its own to the notes. A word that is missing was lost, and one that repeats was doubled. */
const keepAllWords: Resolver = ({ op, base, mine, theirs }) => {
  const added = wordsOf(mine.notes).filter((word) => !wordsOf(base.notes).includes(word));
  return op === 'delete' ? 'mine' : { notes: [...wordsOf(theirs.notes), ...added].join(' ') };
};

/** What the server must hold in the end, going only by what the users did. */
class Intentions {
  readonly tasks = new Map<string, { words: string[]; fields: object }>();
  readonly deleted = new Set<string>();

  async act(device: Device, index: number, round: number, random: Random): Promise<void> {
    // Few tasks draw most edits, so that they collide.
    const task = random.pick([undefined, ...device.tasks.find({ order: 'asc', limit: 4 })]);
    const wanted = task && this.tasks.get(task.id);
    const choice = random.below(100);
    if (!task || !wanted) {
      const project = await device.projects.create({ name: 'Project' });
      const { id } = await device.tasks.create({ title: 'Task', project: project.id });
      this.tasks.set(id, { words: [], fields: { project: project.id } });
    } else if (choice < 65) {
      wanted.words.push(`${index}-${round}`);
      await device.tasks.update(task.id, { notes: [...wordsOf(task.notes), `${index}-${round}`].join(' ') });
    } else if (choice < 98) {
      const fields = OWN_FIELDS[index]!(round);
      Object.assign(wanted.fields, fields);
      await device.tasks.update(task.id, fields);
    } else {
      this.deleted.add(task.id);
      await (random.percent(50) ? device.tasks.delete(task.id) : device.projects.delete(task.project!));
    }
  }
}

function unlessCutOff(error: unknown): void {
  if (!(error instanceof ConnectionError) && !/replica is closed/.test(String(error))) {
    throw error;
  }
}

void test(`three devices end equal to the server, with nothing lost or doubled (SEED=${SEED})`, async (context) => {
  const server = await new Server().start();
  context.after(() => server.stop());
  const intentions = new Intentions();
  const seen = { conflicts: 0, lostReplies: 0, restarts: 0 };
  const resolve: Resolver = (conflict) => (seen.conflicts++, keepAllWords(conflict));
  const devices = await Promise.all(OWN_FIELDS.map(() => Device.start(context, server, { resolve, limit: 10 })));

  async function play(device: Device, index: number, round: number): Promise<void> {
    const random = new Random(`${SEED}/${index}/${round}`);
    await intentions.act(device, index, round, random);
    if (random.percent(8)) {
      device.network.disconnect();
    } else if (random.percent(20)) {
      device.network.connect();
    }
    let restart: Promise<void> | undefined;
    device.network.fault = ({ method }) => {
      // A restart from here kills the replica with its request on the wire.
      restart ??= random.percent(4) ? (seen.restarts++, device.restart()) : undefined;
      const fault = random.percent(15) ? random.pick(['lose-request', 'lose-reply', 'lose-reply'] as const) : undefined;
      seen.lostReplies += Number(fault === 'lose-reply' && method !== 'GET');
      return fault;
    };
    if (random.percent(70)) {
      await device.replica.sync().catch(unlessCutOff);
    }
    await restart;
  }

  for (let round = 0; round < ROUNDS; round++) {
    const crash = SERVER_RESTARTS.includes(round) ? server.stop().then(() => server.start()) : undefined;
    await Promise.all([crash, ...devices.map((device, index) => play(device, index, round))]);
  }
  for (const device of [...devices, ...devices]) {
    device.network.fault = () => undefined;
    device.network.connect();
    await device.replica.sync();
  }

  const tasks = await toArray(server.client().records('task').iterate());
  const projects = await toArray(server.client().records('project').iterate());
  const survivors = [...intentions.tasks.keys()].filter((id) => !intentions.deleted.has(id));
  assert.deepEqual(tasks.map(({ id }) => id).sort(), survivors.sort());
  for (const task of tasks) {
    const { words, fields } = intentions.tasks.get(task.id)!;
    assert.deepEqual(wordsOf(task.notes).sort(), words.sort());
    assert.deepEqual(task, { ...task, ...fields });
  }
  for (const { tasks: localTasks, projects: localProjects, status } of devices) {
    assert.deepEqual([localTasks.find(), localProjects.find(), status.pending], [tasks, projects, []]);
    assert.deepEqual(
      status.refused.filter(({ recordId }) => !intentions.deleted.has(recordId)),
      [],
    );
  }
  context.diagnostic(`${tasks.length} tasks, ${intentions.deleted.size} deleted, ${JSON.stringify(seen)}`);
  assert.ok(Math.min(...Object.values(seen)) >= 10, 'The run was too calm to show anything.');
});
