import type { AnyRecord } from '../schema.js';
import { compareText } from '../values/text.js';
import { compareKeys, Field, type Fields } from './fields.js';
import { matcher, searcher } from './matcher.js';
import type { Query } from './query.js';

/** Compiles a query to a function that filters, orders and cuts records as the server would. */
export function runner(fields: Fields, query: Query<AnyRecord>): (records: AnyRecord[]) => AnyRecord[] {
  const matches = matcher(fields, query.filter ?? {}, query.timeZone);
  const hasWords = searcher(fields, query.search ?? '');
  const field = Field.find(fields, query.orderBy ?? 'createdAt');
  const direction = query.order === 'asc' ? 1 : -1;
  // Creation order runs wholly one way. Ties on any other field are broken newest first, whatever the direction.
  const tieDirection = field.name === 'createdAt' ? direction : -1;
  const { offset = 0, limit = Infinity } = query;
  return (records) =>
    records
      .filter((record) => matches(record) && hasWords(record))
      .map((record) => ({ record, key: field.keyIn(record) }))
      .sort((a, b) => direction * compareKeys(a.key, b.key) || tieDirection * compareAge(a.record, b.record))
      .slice(offset, offset + limit)
      .map(({ record }) => record);
}

export function compareAge(left: Pick<AnyRecord, 'id' | 'createdAt'>, right: Pick<AnyRecord, 'id' | 'createdAt'>): number {
  return compareText(left.createdAt, right.createdAt) || compareText(left.id, right.id);
}
