import type { AnyRecord, Query } from '@relate-functions/client';
import type { ObjectModel } from '../model/object-model';
import { useParameters, type Changes } from '../ui/parameters';
import { allOf, readCondition, toFilter } from './conditions';

export type View = ReturnType<typeof useView>;

/** Which of an object's records are being looked at. It lives in the address, so it can be shared and gone back to. */
export function useView(object: ObjectModel) {
  const [parameters, change] = useParameters();
  const conditions = parameters.getAll('filter').map(readCondition);
  const search = parameters.get('search') ?? '';
  const sort = parameters.get('sort');
  const matching: Query<AnyRecord> = { filter: allOf(conditions.map((condition) => toFilter(object, condition))), search };
  const ordering: Query<AnyRecord> = sort
    ? { orderBy: sort.replace(/^-/, ''), order: sort.startsWith('-') ? 'desc' : 'asc' }
    : {};
  return {
    conditions,
    search,
    matching,
    query: { ...matching, ...ordering },
    isNarrowed: conditions.length > 0 || search !== '',
    list: parameters.get('list') ?? undefined,
    cursor: parameters.get('cursor') ?? undefined,
    hidden: parameters.getAll('hide'),
    /** Changes the view and goes back to the first page, since a cursor works only with the query that it came from. */
    change: (changes: Changes, replace = false) => change({ ...changes, cursor: undefined }, { replace }),
  };
}
