import type { AnyRecord, Attributes, Model, Schema } from '../schema.js';
import { changing, differences, pick } from './attributes.js';
import type { Change } from './changes.js';
import { editsIn } from './edits.js';

/** Someone else changed what a local change also changes, or changed a record that is being deleted. */
export interface Conflict {
  readonly op: 'update' | 'delete';
  readonly object: string;
  readonly id: string;
  /** The contested attributes. The rest of the change is merged without asking. */
  readonly fields: readonly string[];
  /** What they held when the change was made. */
  readonly base: Attributes;
  /** What the change sets them to. Empty for a delete. */
  readonly mine: Attributes;
  /** The record as the server has it. */
  readonly theirs: AnyRecord;
}

/**
 * `'mine'` overwrites or deletes. `'theirs'` gives way. `'ask'` keeps the contested part as a refused change, for the user
 * to retry or discard. For an update, attributes are written in place of the contested ones.
 */
export type Resolution = 'mine' | 'theirs' | 'ask' | Attributes;

export type Resolver = (conflict: Conflict) => Resolution | Promise<Resolution>;

export interface Merged {
  /** What to write on top of the server's record. Undefined if nothing is left to do. */
  readonly attributes?: Attributes;
  /** The contested attributes that the user must decide on. */
  readonly undecided?: { readonly fields: readonly string[]; readonly reason: string };
}

/** Merges an update or a delete three ways: what the user saw, what the user wants, and what the server has. */
export async function merge(schema: Schema<Model>, change: Change, theirs: AnyRecord, resolve: Resolver): Promise<Merged> {
  const op = change.op === 'delete' ? 'delete' : 'update';
  const wanted = changing(schema, change.object, change.attributes, theirs);
  // An edit such as `$inc` applies to whatever the server has, so nobody else's change contests it.
  const edits = editsIn(schema, change.object, change.attributes);
  const fields = differences(change.base, theirs, op === 'delete' ? undefined : wanted.filter((name) => !edits.includes(name)));
  let reason = `Someone else changed ${fields.join(', ')} of this ${change.object} first.`;
  let resolution: Resolution = 'mine';
  if (fields.length > 0) {
    const mine = op === 'delete' ? {} : pick(change.attributes, fields);
    try {
      resolution = await resolve({
        op,
        object: change.object,
        id: change.recordId,
        fields,
        base: pick(change.base, fields),
        mine,
        theirs,
      });
    } catch (error) {
      reason += ` The resolver failed: ${String(error)}`;
      resolution = 'ask';
    }
  }

  // Any other answer, such as the undefined of a resolver that forgot to return, counts as 'ask', so no edit is lost.
  const isDecided = resolution === 'mine' || resolution === 'theirs' || (op === 'update' && resolution instanceof Object);
  const undecided = isDecided ? undefined : { fields, reason };
  if (op === 'delete') {
    return { attributes: resolution === 'mine' ? {} : undefined, undecided };
  }
  const kept = resolution === 'mine' ? wanted : wanted.filter((name) => !fields.includes(name));
  const attributes = { ...pick(change.attributes, kept), ...(resolution instanceof Object && resolution) };
  return { attributes: Object.keys(attributes).length > 0 ? attributes : undefined, undecided };
}
