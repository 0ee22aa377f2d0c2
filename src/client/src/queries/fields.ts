import {
  ancestryOf,
  attributesOf,
  definitionOf,
  familyOf,
  type AnyRecord,
  type AttributeDefinition,
  type FileInput,
  type Model,
  type Schema,
} from '../schema.js';
import { toIsoDate, toIsoDay } from '../values/dates.js';
import { compareNumbers, isNumber, type NumberInput } from '../values/exact-number.js';
import { foldText } from '../values/folding.js';
import { sameJson } from '../values/json.js';
import { compareText, foldCase } from '../values/text.js';

/** A value made ready for comparing: an email in lower case, say, or a date in UTC. Undefined is the missing value. */
export type Key = undefined | boolean | NumberInput | string;

/** The fields that every record has, with their types. */
export const BUILT_IN = { id: 'name', createdAt: 'date', updatedAt: 'date', _rev: 'number', _object: 'name' };

/** A field of an object, which knows how its values compare. */
export class Field {
  readonly type: string;
  readonly isMany: boolean;
  readonly isFolded: boolean;

  /** @param namesCaller Whether `$caller.id` in a filter stands for the caller, and not for that text. */
  constructor(
    readonly name: string,
    { type, many, compare }: AttributeDefinition,
    readonly namesCaller = type === 'user',
  ) {
    this.type = type;
    this.isMany = many === true;
    this.isFolded = compare === 'folded';
  }

  /** All fields of the object and of those that extend it, by name. */
  static allOf(schema: Schema<Model>, object: string): ReadonlyMap<string, Field> {
    const owners = ancestryOf(schema, object).map((name) => definitionOf(schema, name).ownedBy);
    const attributes = familyOf(schema, object).flatMap((member) =>
      Array.from(attributesOf(schema, member), ([name, kind]) => new Field(name, kind, owners.includes(name) || undefined)),
    );
    const builtIn = Object.entries(BUILT_IN).map(([name, type]) => new Field(name, { type }));
    return new Map([...attributes, ...builtIn].map((field) => [field.name, field]));
  }

  static find(schema: Schema<Model>, object: string, name: string): Field {
    const fields = Field.allOf(schema, object);
    const field = fields.get(name);
    if (field === undefined) {
      throw new RangeError(`There is no field "${name}". The fields are: ${[...fields.keys()].join(', ')}.`);
    }
    return field;
  }

  valueIn(record: AnyRecord): unknown {
    return valueOf(record, this.name);
  }

  /** A pending change may hold a value of the wrong type. It counts as missing. */
  keyIn(record: AnyRecord): Key {
    return this.#keyOf(this.valueIn(record));
  }

  /** The key of each value of a field that has many. */
  keysIn(record: AnyRecord): Key[] {
    return valuesOf(record, this.name).map((value) => this.#keyOf(value));
  }

  /** Whether an array would take the two for one value. It may hold the same file under two names. */
  isSame(left: unknown, right: unknown): boolean {
    const names = this.type === 'file' ? [left, right].map((file) => (file as Partial<FileInput> | null)?.name) : [];
    if (names.every((name) => name !== undefined) && names[0] !== names[1]) {
      return false;
    }
    const key = this.#keyOf(left);
    return key === undefined ? sameJson(left, right) : compareKeys(key, this.#keyOf(right)) === 0;
  }

  /** A written value as the server would return it: a date is in UTC, an array has each value once, and an empty one is null. */
  spelled(value: unknown): unknown {
    if (this.isMany && Array.isArray(value)) {
      const distinct = value.filter((item, at) => value.findIndex((other) => this.isSame(item, other)) === at);
      return distinct.length > 0 ? distinct : null;
    }
    return this.type === 'date' ? (toIsoDate(value) ?? value) : value;
  }

  /** The key of a value in a filter. */
  operand(value: unknown): Key {
    const key = this.#keyOf(value);
    if (key === undefined && value != null) {
      throw new RangeError(`The filter compares "${this.name}", of type ${this.type}, with a value that it cannot hold.`);
    }
    return key;
  }

  #keyOf(value: unknown): Key {
    switch (this.type) {
      case 'number':
        return isNumber(value) ? value : undefined;
      case 'boolean':
        return typeof value === 'boolean' ? value : undefined;
      case 'date':
        return toIsoDate(value);
      case 'day':
        return toIsoDay(value);
      case 'file':
        return typeof value === 'string' ? value : (value as Partial<FileInput> | null | undefined)?.hash;
      case 'json':
        return undefined;
      case 'email':
        return typeof value === 'string' ? foldCase(value) : undefined;
      default:
        // Text of nothing but accents stays as it is, so that it differs from empty text.
        return typeof value === 'string' ? (this.isFolded && foldText(value)) || value : undefined;
    }
  }
}

/** An own property only: an attribute may be called `constructor`. */
export function valueOf(values: Record<string, unknown>, name: string): unknown {
  return Object.hasOwn(values, name) ? values[name] : undefined;
}

/** An attribute's values: none, its one value, or each of its many. */
export function valuesOf(values: Record<string, unknown>, name: string): unknown[] {
  return [valueOf(values, name) ?? []].flat();
}

/** Orders two keys of one field. The missing value is lowest. */
export function compareKeys(left: Key, right: Key): number {
  if (left === undefined || right === undefined) {
    return Number(left !== undefined) - Number(right !== undefined);
  }
  if (typeof left === 'string' && typeof right === 'string') {
    return compareText(left, right);
  }
  return isNumber(left) && isNumber(right) ? compareNumbers(left, right) : Number(left) - Number(right);
}
