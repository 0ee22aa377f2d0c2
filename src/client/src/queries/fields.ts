import { attributesOf, familyOf, type AnyRecord, type Model, type Schema } from '../schema.js';
import { toIsoDate } from '../values/dates.js';
import { compareNumbers, isNumber, type NumberInput } from '../values/exact-number.js';
import { compareText, foldCase } from '../values/text.js';

/** A value made ready for comparing: an email in lower case, say, or a date in UTC. Undefined is the missing value. */
export type Key = undefined | boolean | NumberInput | string;

/** The fields that every record has, with their types. */
export const BUILT_IN = { id: 'name', createdAt: 'date', updatedAt: 'date', _rev: 'number', _object: 'name' };

/** A field of an object, which knows how its values compare. */
export class Field {
  constructor(
    readonly name: string,
    readonly type: string,
  ) {}

  /** All fields of the object and of those that extend it, by name. */
  static allOf(schema: Schema<Model>, object: string): Fields {
    const attributes = familyOf(schema, object).flatMap((member) =>
      Array.from(attributesOf(schema, member), ([name, { type }]) => [name, type] as const),
    );
    return new Map([...attributes, ...Object.entries(BUILT_IN)].map(([name, type]) => [name, new Field(name, type)]));
  }

  static find(fields: Fields, name: string): Field {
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
      case 'json':
        return undefined;
      case 'email':
        return typeof value === 'string' ? foldCase(value) : undefined;
      default:
        return typeof value === 'string' ? value : undefined;
    }
  }
}

export type Fields = ReadonlyMap<string, Field>;

/** An own property only: an attribute may be called `constructor`. */
export function valueOf(values: Record<string, unknown>, name: string): unknown {
  return Object.hasOwn(values, name) ? values[name] : undefined;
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
