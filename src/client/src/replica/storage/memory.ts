import type { ReplicaStorage, ReplicaStore, Writes } from './storage.js';

type Listener = (version: number, writes: Writes) => void;

interface Data {
  version: number;
  readonly entries: Map<string, string>;
  readonly listeners: Set<Listener>;
}

/** Keeps replicas for as long as the returned object lives. */
export function memoryStorage(): ReplicaStorage {
  const stores = new Map<string, Data>();
  return {
    open(name) {
      const data = stores.get(name) ?? { version: 0, entries: new Map(), listeners: new Set() };
      stores.set(name, data);
      return Promise.resolve(storeOver(data));
    },
  };
}

function storeOver(data: Data): ReplicaStore {
  let own: Listener | undefined;
  return {
    read: () => Promise.resolve({ version: data.version, entries: [...data.entries] }),
    write(expected, writes) {
      if (expected !== data.version) {
        return Promise.resolve(false);
      }
      for (const [key, value] of writes) {
        if (value === null) {
          data.entries.delete(key);
        } else {
          data.entries.set(key, value);
        }
      }
      data.version++;
      [...data.listeners].filter((listener) => listener !== own).forEach((listener) => listener(data.version, writes));
      return Promise.resolve(true);
    },
    watch(listener) {
      own = listener;
      data.listeners.add(listener);
    },
    close() {
      if (own) {
        data.listeners.delete(own);
      }
    },
  };
}
