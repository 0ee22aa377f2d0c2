import type { IsoDate } from './values/dates.js';

/** The fields that the server gives every record. */
export interface RecordBase {
  id: string;
  createdAt: IsoDate;
  updatedAt: IsoDate;
  /** Rises with each change. It is 0 in a replica's record that the server has not seen yet. */
  _rev: number;
  /** The record's own object, where objects extend one another. */
  _object?: string;
}

export type Attributes = Record<string, unknown>;

/** A record whose attributes are known only at run time. */
export type AnyRecord = RecordBase & Attributes;

export interface RecordReference<Name extends string = string> {
  object: Name;
  id: string;
}

/** For each object, the types of its records, of what creates one, and of what `expand` can follow from it. */
export type Model = Record<string, { record: RecordBase; input: object; relations: object }>;

export type AnyModel = Record<string, { record: AnyRecord; input: Attributes; relations: Attributes }>;

export type ObjectName<M extends Model> = keyof M & string;

/** A `user` attribute, expanded. */
export interface UserName {
  id: string;
  name?: string;
}

/** What a `file` attribute accepts. The hash comes from `blobs.upload`. */
export interface FileInput {
  hash: string;
  name: string;
}

/** What a `file` attribute holds. */
export interface StoredFile extends FileInput {
  size: number;
  contentType: string;
}

/** In a filter or as a default, the id of whoever is calling. */
export const CALLER_ID = '$caller.id';

export interface AttributeDefinition {
  type: string;
  required?: boolean;
  /** Accepted, and never returned. */
  writeOnly?: boolean;
  default?: unknown;
  options?: readonly string[];
  /** What a ref points to. */
  object?: string;
  /** What a polymorphic ref may point to. Its values are `object/id`. */
  objects?: readonly string[];
  onDelete?: 'restrict' | 'cascade' | 'set_null' | 'none';
  oneToOne?: boolean;
  /** The name under which a ref is followed back from its target. */
  inverse?: string;
  /** Holds an array of values. */
  many?: boolean;
  /** The server numbers the records, in one series or in one for each value of the attribute `per`. */
  sequence?: boolean | { per: string };
  /** Folded text is equal and ordered whatever its case, accents and normal form. */
  compare?: 'exact' | 'folded';
}

export interface ObjectDefinition {
  plural?: string;
  idPrefix?: string;
  uniqueBy?: string;
  ownedBy?: string;
  extends?: string;
  attributes?: Record<string, string | AttributeDefinition>;
}

/** What `relate types` writes. relate.json and the reply of `GET /schema` fit it too, but carry no types. */
export interface Schema<M extends Model = AnyModel> {
  objects: Record<string, ObjectDefinition>;
  relationships?: Record<string, { from: string; to: string; inverse?: string }>;
  /** Never set at run time. It is here so that TypeScript can infer `M` from a schema. */
  readonly model?: M;
}

export function pluralOf(schema: Schema<Model>, object: string): string {
  return definitionOf(schema, object).plural ?? `${object}s`;
}

/** The object and its ancestors, nearest first: `['car', 'vehicle']` if `car` extends `vehicle`. */
export function ancestryOf(schema: Schema<Model>, object: string): string[] {
  const parent = definitionOf(schema, object).extends;
  return parent === undefined ? [object] : [object, ...ancestryOf(schema, parent)];
}

/** The object and all that extend it. */
export function familyOf(schema: Schema<Model>, object: string): string[] {
  definitionOf(schema, object);
  return Object.keys(schema.objects).filter((name) => ancestryOf(schema, name).includes(object));
}

/** An object's attributes, inherited ones included, with the short form spelled out. */
export function attributesOf(schema: Schema<Model>, object: string): Map<string, AttributeDefinition> {
  const declared = ancestryOf(schema, object)
    .reverse()
    .flatMap((name) => Object.entries(definitionOf(schema, name).attributes ?? {}));
  return new Map(declared.map(([name, attribute]) => [name, typeof attribute === 'string' ? { type: attribute } : attribute]));
}

/** The value of a ref that points to the record: `id`, or `object/id` if polymorphic. Undefined if it cannot. */
export function refValueOf(schema: Schema<Model>, ref: AttributeDefinition, object: string, id: string): string | undefined {
  const target = ancestryOf(schema, object).find((name) => name === ref.object || ref.objects?.includes(name));
  return target && (ref.objects ? `${target}/${id}` : id);
}

export function definitionOf(schema: Schema<Model>, object: string): ObjectDefinition {
  const definition = Object.hasOwn(schema.objects, object) ? schema.objects[object] : undefined;
  if (definition === undefined) {
    const known = Object.keys(schema.objects).join(', ') || 'none';
    throw new RangeError(`The client's schema has no object "${object}". Its objects are: ${known}.`);
  }
  return definition;
}
