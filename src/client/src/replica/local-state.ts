import type { Model, Schema } from '../schema.js';
import type { QueuedChange } from './changes.js';
import type { Journal } from './journal.js';
import { Overlay } from './overlay.js';
import { CHANGES } from './tables.js';

/** The queue and the records, worked out from the journal and cached until it next changes. */
export class LocalState {
  /** Every stored change, oldest first. */
  readonly changes: () => readonly QueuedChange[];
  /** The records as the server is last known to have had them. */
  readonly confirmed: () => Overlay;
  /** The records as the user sees them. */
  readonly visible: () => Overlay;

  constructor(
    readonly schema: Schema<Model>,
    readonly journal: Journal,
    readonly caller: string,
  ) {
    const { changed } = journal;
    this.changes = changed.memo(() => [...journal.read(CHANGES).values()].sort((a, b) => a.order - b.order));
    this.confirmed = changed.memo(() => new Overlay(schema, journal, caller, this.having('acknowledged')));
    this.visible = changed.memo(
      () => new Overlay(schema, journal, caller, [...this.having('acknowledged'), ...this.having('pending')]),
    );
  }

  having(state: QueuedChange['state']): QueuedChange[] {
    return this.changes().filter((change) => change.state === state);
  }
}
