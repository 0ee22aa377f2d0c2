import type { AnyRecord, AttributeDefinition, RecordReference } from '@relate-functions/client';
import { humanize } from './words';

export interface Field extends AttributeDefinition {
  name: string;
  label: string;
  /** The object that has the attribute. A built-in field has none. */
  owner?: string;
  /** The objects that a ref can point to. */
  targets: readonly string[];
  isReadable: boolean;
  isWritable: boolean;
}

export function describeField(name: string, attribute: AttributeDefinition, rights = { read: true, write: false }): Field {
  const targets = attribute.objects ?? (attribute.object === undefined ? [] : [attribute.object]);
  const isWritable = rights.write && !attribute.sequence;
  return { label: humanize(name), ...attribute, name, targets, isReadable: rights.read, isWritable };
}

/** One value of a field that has many, as a field of its own. */
export function itemOf<F extends Pick<Field, 'many'>>(field: F): F {
  return { ...field, many: false };
}

export const ID = describeField('id', { type: 'text' });

export const TIMESTAMPS = ['createdAt', 'updatedAt'].map((name) => describeField(name, { type: 'date' }));

/** Reads an own property only, so an attribute called `constructor` is not taken from Object's prototype. */
export function valueIn(record: Partial<AnyRecord>, name: string): unknown {
  return Object.hasOwn(record, name) ? record[name] : undefined;
}

/** The record that a ref's value names. A polymorphic one is spelt `object/id`. */
export function targetOf(field: Field, value: string): RecordReference {
  const slash = value.indexOf('/');
  return field.objects
    ? { object: value.slice(0, slash), id: value.slice(slash + 1) }
    : { object: field.object ?? '', id: value };
}

export function refValue(field: Field, { object, id }: RecordReference): string {
  return field.objects ? `${object}/${id}` : id;
}
