/** Text by key. In a write, null removes the key. */
export type Writes = ReadonlyMap<string, string | null>;

/** Where replicas keep their data. Implement it over SQLite, a file or whatever else the platform has. */
export interface ReplicaStorage {
  /** Opens the store of that name, and makes it if need be. */
  open(name: string): Promise<ReplicaStore>;
}

/** The data of one replica. Its version starts at 0 and counts writes, which lets several tabs share it without a lock. */
export interface ReplicaStore {
  read(): Promise<{ version: number; entries: Iterable<readonly [string, string]> }>;
  /** Makes all of the writes durably and adds 1 to the version. If the version is not `expected`, it only returns false. */
  write(expected: number, writes: Writes): Promise<boolean>;
  /** Reports writes that others made, each with the version that it led to. A store that is never shared can omit it. */
  watch?(listener: (version: number, writes: Writes) => void): void;
  close(): void;
}
