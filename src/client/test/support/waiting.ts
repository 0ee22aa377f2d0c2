import { setTimeout } from 'node:timers/promises';

const DEADLINE = 60_000;
const INTERVAL = 20;

/** Waits on a condition, with a deadline that only a failure reaches even on a loaded machine. */
export async function eventually(condition: () => unknown, deadline = DEADLINE): Promise<void> {
  for (const started = Date.now(); !(await condition()); await setTimeout(INTERVAL)) {
    if (Date.now() - started > deadline) {
      throw new Error(`Still false after ${deadline} ms: ${String(condition)}`);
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
