import { parseJson, stringifyJson } from '../values/json.js';
import { Notifier } from './notifier.js';
import type { ReplicaStore, Writes } from './storage/storage.js';
import { Turns } from './turns.js';

/** Names a set of values of one type in the journal. */
export type Table<T> = string & { readonly holds?: T };

/** Writes that are made together or not at all. */
export class Draft {
  readonly writes = new Map<string, string | null>();

  put<T>(table: Table<T>, id: string, value: NoInfer<T>): void {
    this.writes.set(`${table}/${id}`, stringifyJson(value));
  }

  delete<T>(table: Table<T>, id: string): void {
    this.writes.set(`${table}/${id}`, null);
  }
}

/** All of a replica's data, held in memory. A write goes to the store first, and shows here only once it is saved. */
export class Journal {
  readonly changed = new Notifier();
  readonly #store: ReplicaStore;
  readonly #turns = new Turns();
  readonly #tables = new Map<string, Map<string, unknown>>();
  #version = 0;
  #closed = false;

  private constructor(store: ReplicaStore) {
    this.#store = store;
    // If catching up fails here, the next write finds the version out of date and tries again.
    store.watch?.((version, writes) => void this.#inTurn(() => this.#catchUp(version, writes)).catch(() => undefined));
  }

  static async open(store: ReplicaStore): Promise<Journal> {
    const journal = new Journal(store);
    await journal.#inTurn(() => journal.#reload());
    return journal;
  }

  get tables(): string[] {
    return [...this.#tables.keys()];
  }

  read<T>(table: Table<T>): ReadonlyMap<string, T> {
    return (this.#tables.get(table) ?? new Map()) as ReadonlyMap<string, T>;
  }

  /** Saves the writes that `edit` puts in the draft. If another tab saved first, it reloads and runs `edit` again. */
  update<T>(edit: (draft: Draft) => T): Promise<T> {
    return this.#inTurn(async () => {
      for (;;) {
        const draft = new Draft();
        const result = edit(draft);
        if (draft.writes.size === 0) {
          return result;
        }
        if (await this.#store.write(this.#version, draft.writes)) {
          this.#apply(this.#version + 1, draft.writes);
          return result;
        }
        await this.#reload();
      }
    });
  }

  close(): Promise<void> {
    return this.#turns.take(() => {
      this.#closed = true;
      this.#store.close();
    });
  }

  #inTurn<T>(task: () => Promise<T>): Promise<T> {
    return this.#turns.take(() => (this.#closed ? Promise.reject(new Error('The replica is closed.')) : task()));
  }

  async #catchUp(version: number, writes: Writes): Promise<void> {
    if (version === this.#version + 1) {
      this.#apply(version, writes);
    } else if (version > this.#version) {
      await this.#reload();
    }
  }

  async #reload(): Promise<void> {
    const { version, entries } = await this.#store.read();
    this.#tables.clear();
    this.#apply(version, entries);
  }

  #apply(version: number, writes: Iterable<readonly [string, string | null]>): void {
    for (const [key, value] of writes) {
      const name = key.slice(0, key.indexOf('/'));
      const id = key.slice(name.length + 1);
      const table = this.#tables.get(name) ?? new Map<string, unknown>();
      this.#tables.set(name, table);
      if (value === null) {
        table.delete(id);
      } else {
        table.set(id, parseJson(value));
      }
    }
    this.#version = version;
    this.changed.notify();
  }
}
