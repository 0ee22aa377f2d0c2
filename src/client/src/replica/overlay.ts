import { valuesOf } from '../queries/fields.js';
import {
  ancestryOf,
  attributesOf,
  CALLER_ID,
  familyOf,
  refValueOf,
  type AnyRecord,
  type AttributeDefinition,
  type Model,
  type Schema,
} from '../schema.js';
import { toIsoDate, toIsoDay } from '../values/dates.js';
import { patched } from './attributes.js';
import type { QueuedChange } from './changes.js';
import { outcomeOf } from './edits.js';
import type { Journal } from './journal.js';
import { recordsOf } from './tables.js';

/** The feed's records with local changes applied on top. A new overlay is made whenever the journal changes. */
export class Overlay {
  readonly #schema: Schema<Model>;
  readonly #journal: Journal;
  readonly #caller: string;
  readonly #changed = new Map<string, Map<string, AnyRecord | undefined>>();

  constructor(schema: Schema<Model>, journal: Journal, caller: string, changes: readonly QueuedChange[]) {
    this.#schema = schema;
    this.#journal = journal;
    this.#caller = caller;
    // A change can outlive its object, when the schema moves on.
    changes.filter(({ object }) => Object.hasOwn(schema.objects, object)).forEach((change) => this.#apply(change));
  }

  get(object: string, id: string): AnyRecord | undefined {
    const changed = this.#changed.get(object);
    return changed?.has(id) ? changed.get(id) : this.#journal.read(recordsOf(object)).get(id)?.record;
  }

  /** Finds a record of the object or of one that extends it. */
  locate(object: string, id: string): { object: string; record: AnyRecord } | undefined {
    return familyOf(this.#schema, object).flatMap((member) => {
      const record = this.get(member, id);
      return record ? [{ object: member, record }] : [];
    })[0];
  }

  all(object: string): AnyRecord[] {
    const changed = this.#changed.get(object) ?? new Map<string, undefined>();
    const stored = Array.from(this.#journal.read(recordsOf(object)).values(), ({ record }) => record);
    return [...stored.filter(({ id }) => !changed.has(id)), ...[...changed.values()].filter((record) => record !== undefined)];
  }

  #apply({ op, object, recordId, attributes, at, state, attempt, result }: QueuedChange): void {
    const record = this.get(object, recordId);
    if (op === 'delete') {
      this.#delete(object, recordId);
    } else if (state === 'acknowledged') {
      const isOvertaken = record && result && record.createdAt === result.createdAt && record._rev >= result._rev;
      this.#set(object, recordId, isOvertaken ? record : (result ?? record));
    } else if (record) {
      // The feed may bring the result of a sent `$inc` before its reply comes. Adding to that result would count it twice.
      const values = op === 'create' ? attributes : outcomeOf(this.#schema, object, attributes, attempt?.against ?? record);
      this.#set(object, recordId, patched({ ...record, updatedAt: at }, values));
    } else if (op === 'create') {
      const blank = { id: recordId, createdAt: at, updatedAt: at, _rev: 0, ...this.#defaultsOf(object) };
      this.#set(object, recordId, patched(blank, attributes));
    }
  }

  #defaultsOf(object: string) {
    const defaults = Array.from(attributesOf(this.#schema, object), ([name, kind]) => [name, this.#defaultOf(kind)] as const);
    const isInFamily = ancestryOf(this.#schema, object).length + familyOf(this.#schema, object).length > 2;
    return { ...(isInFamily && { _object: object }), ...Object.fromEntries(defaults) };
  }

  /** In relate.json the default of a date or day may be a word such as "now", which only the server can work out. */
  #defaultOf({ type, many, default: value }: AttributeDefinition): unknown {
    if (type === 'user' && value !== undefined) {
      const users = [value].flat().map((user) => (user === CALLER_ID ? this.#caller : user));
      return many ? users : users[0];
    }
    return type === 'date' ? toIsoDate(value) : type === 'day' ? toIsoDay(value) : value;
  }

  /** Cascades as the server will, so that no orphan shows meanwhile. */
  #delete(object: string, id: string): void {
    const doomed = [{ object, id }];
    for (const parent of doomed) {
      this.#set(parent.object, parent.id, undefined);
      for (const ref of this.#refsTo(parent.object, parent.id)) {
        for (const child of this.all(ref.object).filter((record) => valuesOf(record, ref.name).includes(ref.value))) {
          const others = valuesOf(child, ref.name).filter((value) => value !== ref.value);
          const cleared = patched(child, { [ref.name]: others.length > 0 ? others : null });
          this.#set(ref.object, child.id, ref.cascades ? undefined : cleared);
          if (ref.cascades) {
            doomed.push({ object: ref.object, id: child.id });
          }
        }
      }
    }
  }

  #refsTo(target: string, id: string) {
    return Object.keys(this.#schema.objects).flatMap((object) =>
      [...attributesOf(this.#schema, object)]
        .filter(([, ref]) => ref.onDelete === 'cascade' || ref.onDelete === 'set_null')
        .flatMap(([name, ref]) => {
          const value = refValueOf(this.#schema, ref, target, id);
          return value === undefined ? [] : [{ object, name, value, cascades: ref.onDelete === 'cascade' }];
        }),
    );
  }

  #set(object: string, id: string, record: AnyRecord | undefined): void {
    const changed = this.#changed.get(object) ?? new Map<string, AnyRecord | undefined>();
    this.#changed.set(object, changed.set(id, record));
  }
}
