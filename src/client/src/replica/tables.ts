import type { AnyRecord } from '../schema.js';
import type { QueuedChange } from './changes.js';
import type { Draft, Journal, Table } from './journal.js';

/** How far the replica has read the feed. */
export interface Progress {
  /** The schema and the choice of objects that the records were read with. */
  readonly shape: string;
  /** The application's own version of its schema. */
  readonly version: number;
  /** Counts the times that the feed was read from its beginning, as after `SYNC_EXPIRED` or a change of schema. */
  readonly generation: number;
  readonly token?: string;
  /** The last generation that was read to its end. */
  readonly completed?: number;
}

/** A record from the feed. When the feed has been read again in full, those of older generations are deleted. */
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
