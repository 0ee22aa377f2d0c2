import type { Attributes } from '../schema.js';
import { sameJson } from '../values/json.js';
import type { QueuedChange } from './changes.js';
import type { Journal } from './journal.js';
import { restarted } from './puller.js';
import { CHANGES, readProgress, writeProgress } from './tables.js';

export interface StoredValues {
  object: string;
  attributes: Attributes;
}

/** Rewrites values that were stored under an earlier `version`, for instance to rename an attribute. It must be pure. */
export type Upgrade = (values: StoredValues, fromVersion: number) => StoredValues;

/** Makes the journal fit this version of the application: records are read again, and unsent changes are carried over. */
export function adopt(journal: Journal, shape: string, version: number, upgrade?: Upgrade): Promise<void> {
  return journal.update((draft) => {
    const progress = readProgress(journal);
    if (progress && progress.version > version) {
      throw new RangeError(`The stored replica has version ${progress.version}, so version ${version} cannot open it.`);
    }
    if (progress?.shape !== shape) {
      writeProgress(draft, { ...(progress ? restarted(progress) : { generation: 0 }), shape, version });
    }
    if (progress && progress.version < version && upgrade) {
      for (const change of journal.read(CHANGES).values()) {
        draft.put(
          CHANGES,
          change.id,
          upgraded(change, (values) => upgrade(values, progress.version)),
        );
      }
    }
  });
}

function upgraded(change: QueuedChange, upgrade: (values: StoredValues) => StoredValues): QueuedChange {
  const { object, attributes } = upgrade({ object: change.object, attributes: { ...change.attributes } });
  const base = upgrade({ object: change.object, attributes: { ...change.base } }).attributes;
  // If the upgrade altered the request, it needs a new idempotency key, so the attempt is dropped. Should the old request have
  // reached the server after all, the merge finds nothing left to send.
  const isSameRequest = object === change.object && sameJson(attributes, change.attributes);
  return { ...change, object, attributes, base, attempt: isSameRequest ? change.attempt : undefined };
}
