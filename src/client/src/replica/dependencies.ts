import { valuesOf } from '../queries/fields.js';
import { attributesOf, refValueOf, type Model, type Schema } from '../schema.js';
import { isSameRecord, type Change, type QueuedChange } from './changes.js';
import { outcomeOf } from './edits.js';
import type { LocalState } from './local-state.js';

/** The oldest pending change, unless it points to a record whose creation is queued behind it: parents go first. */
export function nextToSend(state: LocalState): QueuedChange | undefined {
  const pending = state.having('pending');
  const isFirstOfItsRecord = (change: Change) => pending.find((other) => isSameRecord(other, change)) === change;
  const chain = new Set(pending.slice(0, 1));
  for (const child of chain) {
    const parent = pending.find(
      (other) => !chain.has(other) && creates(state.schema, other, child) && isFirstOfItsRecord(other),
    );
    if (child.attempt || !parent) {
      return child;
    }
    chain.add(parent);
  }
  return undefined;
}

/** The refused create of a record that the change is about, or points to. */
export function refusedParentOf(state: LocalState, change: Change): QueuedChange | undefined {
  return state
    .having('refused')
    .filter((other) => other.op === 'create' && state.confirmed().get(other.object, other.recordId) === undefined)
    .find((other) => (change.op !== 'create' && isSameRecord(other, change)) || creates(state.schema, other, change));
}

/** Whether `parent` creates a record that a ref in `child` names. */
function creates(schema: Schema<Model>, parent: Change, child: Change): boolean {
  const mayName = (value: unknown) => (typeof value === 'string' ? value.endsWith(parent.recordId) : value instanceof Object);
  if (parent.op !== 'create' || !Object.values(child.attributes).some(mayName)) {
    return false;
  }
  if (!Object.hasOwn(schema.objects, parent.object) || !Object.hasOwn(schema.objects, child.object)) {
    return false;
  }
  const written = outcomeOf(schema, child.object, child.attributes, {});
  return [...attributesOf(schema, child.object)].some(([name, ref]) => {
    const value = refValueOf(schema, ref, parent.object, parent.recordId);
    return value !== undefined && valuesOf(written, name).includes(value);
  });
}
