import type { ErrorDetails } from '../http/errors.js';
import type { AnyRecord, Attributes } from '../schema.js';
import { randomId } from '../values/ids.js';
import { sameJson } from '../values/json.js';
import { differences, normalize, pick, withoutBuiltIn } from './attributes.js';
import { isSameRecord, withoutBookkeeping, type Change, type QueuedChange, type RefusedChange } from './changes.js';
import type { Merged } from './conflicts.js';
import { outcomeOf } from './edits.js';
import type { Draft } from './journal.js';
import type { LocalState } from './local-state.js';
import { callSafely } from './notifier.js';
import { CHANGES } from './tables.js';

export interface OutcomeListeners {
  /** The server has made the change. `record` is its result, except for a delete or when the server withholds it. */
  onAcknowledged?: (change: Change, record: AnyRecord | undefined) => void;
  /** The change was set aside, and is now in the status's `refused`. */
  onRefused?: (change: RefusedChange) => void;
}

/**
 * Saves what happens to a pending change: it is prepared, merged, acknowledged or refused. A step is skipped if the user or
 * another tab has altered the change meanwhile.
 */
export class Outcomes {
  readonly #state: LocalState;
  readonly #listeners: OutcomeListeners;

  constructor(state: LocalState, listeners: OutcomeListeners) {
    this.#state = state;
    this.#listeners = listeners;
  }

  async readyToCreate(change: QueuedChange): Promise<void> {
    await this.#advance(change, (draft) => draft.put(CHANGES, change.id, { ...change, attempt: { key: randomId() } }));
  }

  /** Saves the result of merging a change with `against`, the server's record. Contested fields become a refused change. */
  async merged(change: QueuedChange, against: AnyRecord, { attributes, undecided }: Merged): Promise<void> {
    const refused = undecided && contestedPart(change, against, undecided);
    const isStored = await this.#advance(change, (draft) => {
      if (refused) {
        draft.put(CHANGES, refused.id, { ...refused, order: change.order, state: 'refused' });
        this.#rebase(draft, change, refused.attributes, pick(change.base, Object.keys(refused.attributes)));
      }
      if (attributes) {
        const sent = normalize(this.#state.schema, change.object, attributes);
        const base = change.op === 'delete' ? withoutBuiltIn(against) : pick(against, Object.keys(sent));
        draft.put(CHANGES, change.id, { ...change, attributes: sent, base, attempt: { key: randomId(), against } });
      } else {
        draft.put(CHANGES, change.id, { ...change, op: 'update', state: 'acknowledged', attempt: undefined, result: against });
      }
    });
    if (isStored && refused) {
      callSafely(() => this.#listeners.onRefused?.(refused));
    } else if (isStored && !attributes) {
      callSafely(() => this.#listeners.onAcknowledged?.(withoutBookkeeping(change), against));
    }
  }

  /** @param isOwnResult False if the result may hold what others wrote too, as when the record was read afterwards. */
  async acknowledged(change: QueuedChange, result?: AnyRecord, isOwnResult = true): Promise<void> {
    const isStored = await this.#advance(change, (draft) => {
      draft.put(CHANGES, change.id, { ...change, state: 'acknowledged', attempt: undefined, result });
      if (result && isOwnResult) {
        const before = change.attempt?.against ?? {};
        this.#rebase(draft, change, { ...before, ...this.#outcome(change, before) }, result);
      }
    });
    if (isStored) {
      callSafely(() => this.#listeners.onAcknowledged?.(withoutBookkeeping(change), result));
    }
  }

  async refused(change: QueuedChange, error: ErrorDetails, waitsFor?: string): Promise<void> {
    const isStored = await this.#advance(change, (draft) => {
      draft.put(CHANGES, change.id, { ...change, state: 'refused', attempt: undefined, error, waitsFor });
      if (change.op === 'update' && waitsFor === undefined) {
        this.#rebase(draft, change, this.#outcome(change, change.base), change.base);
      }
    });
    if (isStored) {
      callSafely(() => this.#listeners.onRefused?.({ ...withoutBookkeeping(change), error }));
    }
  }

  /** A change can outlive its object, when the schema moves on. */
  #outcome({ object, attributes }: Change, before: Attributes): Attributes {
    const { schema } = this.#state;
    return Object.hasOwn(schema.objects, object) ? outcomeOf(schema, object, attributes, before) : attributes;
  }

  #advance(change: QueuedChange, step: (draft: Draft) => void): Promise<boolean> {
    return this.#state.journal.update((draft) => {
      const isCurrent = sameJson(this.#state.journal.read(CHANGES).get(change.id), change);
      if (isCurrent) {
        step(draft);
      }
      return isCurrent;
    });
  }

  /**
   * Corrects the `base` of later changes to the same record when `change` did not end as expected. Say the user saves " a ",
   * then "b", and the server trims the first to "a". The second change still has " a " as its base, and without this it would
   * take "a" for someone else's edit and report a conflict.
   */
  #rebase(draft: Draft, change: QueuedChange, expected: Attributes, actual: Attributes): void {
    let names = differences(expected, actual);
    for (const later of this.#state
      .having('pending')
      .filter((other) => other.id !== change.id && isSameRecord(other, change))) {
      const touched = names.filter((name) => later.op === 'delete' || Object.hasOwn(later.attributes, name));
      const seenOtherwise = differences(later.base, expected, touched);
      const moved = touched.filter((name) => !seenOtherwise.includes(name));
      if (moved.length > 0) {
        draft.put(CHANGES, later.id, { ...later, base: { ...later.base, ...pick(actual, moved) } });
      }
      names = names.filter((name) => !touched.includes(name));
    }
  }
}

function contestedPart(
  change: Change,
  current: AnyRecord,
  { fields, reason }: NonNullable<Merged['undecided']>,
): RefusedChange {
  const part = change.op === 'update' && { attributes: pick(change.attributes, fields), base: pick(change.base, fields) };
  const error = { code: 'REVISION_CONFLICT', message: reason, field: fields[0], current };
  return { ...withoutBookkeeping(change), ...part, id: randomId(), error };
}
