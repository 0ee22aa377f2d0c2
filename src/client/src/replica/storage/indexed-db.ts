import type { ReplicaStorage, ReplicaStore, Writes } from './storage.js';

const ENTRIES = 'entries';
const VERSION = 'version';

/** Keeps each replica in an IndexedDB database of its own, which the tabs of a browser share. */
export function indexedDbStorage(): ReplicaStorage {
  return {
    async open(name) {
      const request = indexedDB.open(name);
      request.onupgradeneeded = () => [ENTRIES, VERSION].forEach((store) => request.result.createObjectStore(store));
      return new IndexedDbStore(await resultOf(request));
    },
  };
}

class IndexedDbStore implements ReplicaStore {
  readonly #database: IDBDatabase;
  readonly #otherTabs: BroadcastChannel;

  constructor(database: IDBDatabase) {
    this.#database = database;
    this.#otherTabs = new BroadcastChannel(database.name);
    // An open connection would block whoever is deleting the database.
    database.onversionchange = () => database.close();
  }

  async read() {
    const transaction = this.#database.transaction([ENTRIES, VERSION]);
    const store = transaction.objectStore(ENTRIES);
    const [version, keys, values] = await Promise.all([
      versionIn(transaction),
      resultOf(store.getAllKeys()),
      resultOf<unknown[]>(store.getAll()),
    ]);
    return { version, entries: keys.map((key, index) => [key as string, values[index] as string] as const) };
  }

  async write(expected: number, writes: Writes): Promise<boolean> {
    const transaction = this.#database.transaction([ENTRIES, VERSION], 'readwrite', { durability: 'strict' });
    if ((await versionIn(transaction)) !== expected) {
      return false;
    }
    const store = transaction.objectStore(ENTRIES);
    writes.forEach((value, key) => (value === null ? store.delete(key) : store.put(value, key)));
    transaction.objectStore(VERSION).put(expected + 1, VERSION);
    await new Promise((resolve, reject) => {
      transaction.oncomplete = resolve;
      transaction.onabort = () => reject(transaction.error ?? new Error('IndexedDB gave up a write.'));
    });
    this.#otherTabs.postMessage([expected + 1, writes]);
    return true;
  }

  watch(listener: (version: number, writes: Writes) => void): void {
    this.#otherTabs.onmessage = ({ data }: MessageEvent<[number, Writes]>) => listener(...data);
  }

  close(): void {
    this.#otherTabs.close();
    this.#database.close();
  }
}

async function versionIn(transaction: IDBTransaction): Promise<number> {
  return Number((await resultOf<unknown>(transaction.objectStore(VERSION).get(VERSION))) ?? 0);
}

function resultOf<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error ?? new Error('IndexedDB refused a request.'));
  });
}
