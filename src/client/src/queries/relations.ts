import {
  ancestryOf,
  attributesOf,
  pluralOf,
  refValueOf,
  type AnyRecord,
  type AttributeDefinition,
  type Model,
  type Schema,
} from '../schema.js';
import { valuesOf } from './fields.js';

/** What a query is answered from. */
export interface Source {
  readonly schema: Schema<Model>;
  /** What `$caller.id` stands for. */
  readonly caller: string;
  /** Where the days of `on` begin and end. */
  readonly timeZone?: string;
  /** Gives a function that reads all records of an object. It throws at once if the source does not hold them. */
  readonly open: (object: string) => () => AnyRecord[];
}

/** One relation, followed to the records of one object. A polymorphic ref has a step for each object that it may name. */
export interface Step {
  readonly target: string;
  readonly isMany: boolean;
  readonly follow: (record: AnyRecord) => AnyRecord[];
}

/** Stands in for the record at the end of an empty ref. Each of its values is missing, and it has no related records. */
export const NO_RECORD = {} as AnyRecord;

/** The steps of the relation with this name. A step reads its target's records once, so it serves one run of a query. */
export function stepsOf(source: Source, object: string, name: string): Step[] {
  const attribute = attributesOf(source.schema, object).get(name);
  if (attribute?.type === 'user') {
    throw new RangeError(`A replica holds no users, so it cannot follow "${name}". Use the user's id, or ask the server.`);
  }
  const steps = attribute
    ? alongRef(source, name, attribute)
    : (alongRelationships(source, object, name) ?? backAlongRef(source, object, name));
  if (steps.length === 0) {
    throw new RangeError(`The object "${object}" has no relation "${name}".`);
  }
  return steps;
}

/** Pairs each step with what `compile` gives for it. It is enough that one object of a polymorphic ref has what is named. */
export function compileSteps<T>(steps: Step[], compile: (step: Step) => T): [[Step, T], ...[Step, T][]] {
  const faults: unknown[] = [];
  const [first, ...others] = steps.flatMap((step): [Step, T][] => {
    try {
      return [[step, compile(step)]];
    } catch (error) {
      faults.push(error);
      return [];
    }
  });
  if (first === undefined) {
    throw faults[0];
  }
  return [first, ...others];
}

function alongRef(source: Source, name: string, ref: AttributeDefinition): Step[] {
  return (ref.objects ?? (ref.object === undefined ? [] : [ref.object])).map((target) => {
    const named = lookup(source.open(target), ({ id }) => [refValueOf(source.schema, ref, target, id)]);
    return { target, isMany: ref.many === true, follow: (record) => valuesOf(record, name).flatMap(named) };
  });
}

function alongRelationships(source: Source, object: string, name: string): Step[] | undefined {
  const ancestry = ancestryOf(source.schema, object);
  const way = Object.entries(source.schema.relationships ?? {})
    .flatMap(([type, { from, to, inverse = type }]) => [
      { type, called: type, start: from, target: to, near: 'from', far: 'to' },
      { type, called: inverse, start: to, target: from, near: 'to', far: 'from' },
    ])
    .find(({ called, start }) => called === name && ancestry.includes(start));
  if (way === undefined) {
    return undefined;
  }
  const idAt = (link: AnyRecord, end: string) => (link[end] as { id: string }).id;
  const links = lookup(source.open('_relationship'), (link) => (link.type === way.type ? [idAt(link, way.near)] : []));
  const named = lookup(source.open(way.target), ({ id }) => [id]);
  const follow = ({ id }: AnyRecord) => links(id).flatMap((link) => named(idAt(link, way.far)));
  return [{ target: way.target, isMany: true, follow }];
}

/** A ref is followed back under its `inverse`, or else its holder's plural: `deals`, or `deals_by_owner` if that is ambiguous. */
function backAlongRef(source: Source, object: string, name: string): Step[] {
  const { schema } = source;
  const incoming = Object.entries(schema.objects).flatMap(([holder, { extends: parent }]) =>
    [...attributesOf(schema, holder)]
      .filter(([, ref]) => refValueOf(schema, ref, object, 'id') !== undefined)
      .map(([attribute, ref]) => {
        // An inherited ref leaves its inverse to the parent, whose relation includes the children's records.
        const inverse = parent !== undefined && attributesOf(schema, parent).has(attribute) ? undefined : ref.inverse;
        return { holder, attribute, ref, inverse, plain: ref.oneToOne ? holder : pluralOf(schema, holder) };
      }),
  );
  const named = incoming.filter(({ inverse }) => inverse === name);
  const unnamed = incoming.filter(
    ({ inverse, plain, attribute }) => inverse === undefined && (name === plain || name === `${plain}_by_${attribute}`),
  );
  const [found, ambiguous] = named.length > 0 ? named : unnamed;
  if (found === undefined || ambiguous !== undefined) {
    return [];
  }
  const { holder, attribute, ref } = found;
  const naming = lookup(source.open(holder), (record) => valuesOf(record, attribute));
  const follow = (record: AnyRecord) => (record === NO_RECORD ? [] : naming(refValueOf(schema, ref, object, record.id)));
  return [{ target: holder, isMany: !ref.oneToOne, follow }];
}

/** Finds records by a key. They are read and indexed on the first call. */
function lookup(read: () => AnyRecord[], keysOf: (record: AnyRecord) => unknown[]): (key: unknown) => AnyRecord[] {
  let index: Map<unknown, AnyRecord[]> | undefined;
  return (wanted) => {
    if (index === undefined) {
      index = new Map();
      for (const record of read()) {
        for (const key of keysOf(record)) {
          const found = index.get(key) ?? [];
          found.push(record);
          index.set(key, found);
        }
      }
    }
    return index.get(wanted) ?? [];
  };
}
