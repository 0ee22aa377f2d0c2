import { BUILT_IN, Field, valueOf } from '../queries/fields.js';
import { attributesOf, type AnyRecord, type Attributes, type Model, type Schema } from '../schema.js';
import { parseJson, sameJson, stringifyJson } from '../values/json.js';

/** A copy of the attributes, spelled as the server would return them. Undefined ones are left out. */
export function normalize(schema: Schema<Model>, object: string, input: object): Attributes {
  const attributes = withoutBuiltIn(parseJson(stringifyJson(input)) as Attributes);
  for (const [name, definition] of attributesOf(schema, object)) {
    if (Object.hasOwn(attributes, name)) {
      attributes[name] = new Field(name, definition).spelled(attributes[name]);
    }
  }
  return attributes;
}

export function withoutBuiltIn(values: Attributes): Attributes {
  return Object.fromEntries(Object.entries(values).filter(([name]) => !Object.hasOwn(BUILT_IN, name)));
}

/** The named values, with null for each missing one. */
export function pick(values: Attributes, names: readonly string[]): Attributes {
  return Object.fromEntries(names.map((name) => [name, valueOf(values, name) ?? null]));
}

/** The attributes in which the two differ, out of `names` or else out of all that either has. */
export function differences(left: Attributes, right: Attributes, names?: readonly string[]): string[] {
  const compared = names ?? Object.keys(withoutBuiltIn({ ...left, ...right }));
  return compared.filter((name) => !sameJson(valueOf(left, name), valueOf(right, name)));
}

/** The names of the attributes that would change the record. Write-only ones always count: their values are unknown. */
export function changing(schema: Schema<Model>, object: string, attributes: Attributes, record: Attributes): string[] {
  const definitions = attributesOf(schema, object);
  const different = differences(attributes, record);
  return Object.keys(attributes).filter((name) => definitions.get(name)?.writeOnly === true || different.includes(name));
}

/** The record with the attributes set. As on the server, a cleared attribute is left out. */
export function patched(record: AnyRecord, attributes: Attributes): AnyRecord {
  return Object.fromEntries(Object.entries({ ...record, ...attributes }).filter(([, value]) => value != null)) as AnyRecord;
}
