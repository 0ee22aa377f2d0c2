import type { AnyRecord } from '../schema.js';
import { compareText } from '../values/text.js';
import { compareKeys, Field, type Key } from './fields.js';
import { matcher, searcher } from './matcher.js';
import type { Counts, Query } from './query.js';
import { compileSteps, stepsOf, type Source } from './relations.js';

/** Compiles a query to a function that filters, orders and cuts an object's records as the server would. Call it once. */
export function runner(source: Source, object: string, query: Query<AnyRecord> & Counts): () => AnyRecord[] {
  const read = source.open(object);
  const matches = matcher(source, object, query.filter ?? {});
  const hasWords = searcher(source, object, query.search ?? '');
  const sort = sorter(source, object, query);
  const withCounts = counter(source, object, query.counts ?? []);
  const { offset = 0, limit = Infinity } = query;
  return () =>
    sort(read().filter((record) => matches(record) && hasWords(record)))
      .slice(offset, offset + limit)
      .map(withCounts);
}

export function compareAge(left: Pick<AnyRecord, 'id' | 'createdAt'>, right: Pick<AnyRecord, 'id' | 'createdAt'>): number {
  return compareText(left.createdAt, right.createdAt) || compareText(left.id, right.id);
}

function sorter(source: Source, object: string, query: Query<AnyRecord>): (records: AnyRecord[]) => AnyRecord[] {
  const { sort = [], orderBy, order, nulls } = query;
  if (sort.length > 0 && (orderBy ?? order) !== undefined) {
    throw new RangeError('A query takes "sort", or "orderBy" and "order", but not both.');
  }
  const columns = (sort.length > 0 ? sort : [`${order === 'asc' ? '' : '-'}${orderBy ?? 'createdAt'}`]).map((key) => ({
    path: key.replace(/^-/, ''),
    direction: key.startsWith('-') ? -1 : 1,
  }));
  const readers = columns.map(({ path }) => keyReader(source, object, path.split('.')));
  // Ties are broken newest first. If the sort names `createdAt` itself, they go by id, in the direction of its last key.
  const tieDirection = columns.some(({ path }) => path === 'createdAt') ? (columns.at(-1)?.direction ?? -1) : -1;

  function compare(left: Key[], right: Key[]): number {
    for (const [at, { direction }] of columns.entries()) {
      const difference = compareKeys(left[at], right[at]);
      if (difference !== 0) {
        const isPlacedByNulls = nulls !== undefined && (left[at] === undefined || right[at] === undefined);
        return difference * (isPlacedByNulls ? (nulls === 'first' ? 1 : -1) : direction);
      }
    }
    return 0;
  }

  return (records) =>
    records
      .map((record) => ({ record, keys: readers.map((read) => read(record)) }))
      .sort((a, b) => compare(a.keys, b.keys) || tieDirection * compareAge(a.record, b.record))
      .map(({ record }) => record);
}

/** Reads the key at the end of a path through refs. */
function keyReader(source: Source, object: string, [name = '', ...rest]: string[]): (record: AnyRecord) => Key {
  const fault = new RangeError(`A record can have many values of "${name}", so records cannot be sorted by it.`);
  if (rest.length === 0) {
    const field = Field.find(source.schema, object, name);
    if (field.isMany) {
      throw fault;
    }
    return (record) => field.keyIn(record);
  }
  const steps = compileSteps(stepsOf(source, object, name), ({ target }) => keyReader(source, target, rest));
  if (steps.some(([step]) => step.isMany)) {
    throw fault;
  }
  return (record) => steps.flatMap(([step, read]) => step.follow(record).map(read))[0];
}

function counter(source: Source, object: string, names: readonly string[]): (record: AnyRecord) => AnyRecord {
  const relations = names.map((name) => ({ name, steps: stepsOf(source, object, name) }));
  const single = relations.find(({ steps }) => steps.some((step) => !step.isMany));
  if (single) {
    throw new RangeError(`"${single.name}" leads to one record at most. Only a relation to many can be counted.`);
  }
  return (record) => {
    const counts = relations.map(({ name, steps }) => [name, steps.flatMap((step) => step.follow(record)).length] as const);
    return counts.length === 0 ? record : { ...record, _counts: Object.fromEntries(counts) };
  };
}
