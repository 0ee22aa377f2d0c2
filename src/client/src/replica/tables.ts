import type { AnyRecord } from '../schema.js';
import type { QueuedChange } from './changes.js';
import type { Draft, Journal, Table } from './journal.js';

/** How far the replica has read the feed. */
export interface Progress {
  /** The schema and the choice of objects that the records were read with. */
  readonly shape: string;
  /** The application's own version of its schema. */
  readonly version: number;
  /** Rises each time that the feed starts again. */
  readonly generation: number;
  readonly token?: string;
  /** The last generation that was read to its end. */
  readonly completed?: number;
}

/** A record as the feed gave it. One that a whole new generation did not bring again is gone. */
export interface StoredRecord {
  readonly generation: number;
  readonly record: AnyRecord;
}

const RECORDS = 'records.';
const META: Table<Progress> = 'meta';

export const CHANGES: Table<QueuedChange> = 'changes';

export function recordsOf(object: string): Table<StoredRecord> {
  return RECORDS + object;
}

export function recordTables(journal: Journal): Table<StoredRecord>[] {
  return journal.tables.filter((table) => table.startsWith(RECORDS));
}

export function readProgress(journal: Journal): Progress | undefined {
  return journal.read(META).get('progress');
}

export function writeProgress(draft: Draft, progress: Progress): void {
  draft.put(META, 'progress', progress);
}
