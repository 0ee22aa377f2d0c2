import type { ErrorDetails } from '../http/errors.js';
import type { AnyRecord, Attributes } from '../schema.js';
import type { IsoDate } from '../values/dates.js';

/** A write that was made on this device. */
export interface Change {
  readonly id: string;
  readonly op: 'create' | 'update' | 'delete';
  readonly object: string;
  readonly recordId: string;
  /** The attributes that it sets. Null clears one, and `$inc`, `$add` or `$remove` edits one. */
  readonly attributes: Attributes;
  /** The values before the change: of the same attributes for an update, and of all of them for a delete. */
  readonly base: Attributes;
  readonly at: IsoDate;
}

/** A change that could not be made. It no longer shows in the records, and is kept until it is retried or discarded. */
export interface RefusedChange extends Change {
  readonly error: ErrorDetails;
}

/** One try at sending a change. It is stored first, so that after any crash the very same request is sent again. */
export interface Attempt {
  readonly key: string;
  /** The revision that the change was merged with, which the server must still have unless it has only edits such as `$inc`. */
  readonly against?: AnyRecord;
}

/**
 * A change as it is stored. Once the server acknowledges it, it stays in the queue until the feed brings its result. Only the
 * feed writes stored records, because the reply to a retry may be older than what the feed has already brought.
 */
export interface QueuedChange extends Change {
  readonly order: number;
  readonly state: 'pending' | 'acknowledged' | 'refused';
  /** Whether the record's id is a random one, so that a record which has it can only have come from this change. */
  readonly randomId?: boolean;
  readonly attempt?: Attempt;
  /** The record that the server acknowledged. */
  readonly result?: AnyRecord;
  readonly error?: ErrorDetails;
  /** The id of a refused change that creates a record which this one needs, such as a task's new project. */
  readonly waitsFor?: string;
}

type Target = Pick<Change, 'object' | 'recordId'>;

export function isSameRecord(left: Target, right: Target): boolean {
  return left.object === right.object && left.recordId === right.recordId;
}

export function withoutBookkeeping({ id, op, object, recordId, attributes, base, at }: Change): Change {
  return { id, op, object, recordId, attributes, base, at };
}
