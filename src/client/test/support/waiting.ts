import { setTimeout } from 'node:timers/promises';

const DEADLINE = 60_000;
const INTERVAL = 20;

/** Waits on a condition, with a deadline that only a failure reaches even on a loaded machine. */
export async function eventually(condition: () => unknown): Promise<void> {
  for (const started = Date.now(); !(await condition()); await setTimeout(INTERVAL)) {
    if (Date.now() - started > DEADLINE) {
      throw new Error(`Still false after ${DEADLINE} ms: ${String(condition)}`);
    }
  }
}

export async function toArray<T>(items: AsyncIterable<T>): Promise<T[]> {
  const all = [];
  for await (const item of items) {
    all.push(item);
  }
  return all;
}
