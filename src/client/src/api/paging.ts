import type { QueryParameters } from '../http/addresses.js';
import type { CallOptions, Transport } from '../http/transport.js';
import type { Counts, Filter, Query } from '../queries/query.js';
import { stringifyJson } from '../values/json.js';
import type { Shape } from './shapes.js';

export interface Page<R> {
  records: R[];
  /** Missing on the last page. */
  nextCursor?: string;
}

export type Paging = {
  limit?: number;
  /** The `nextCursor` of the page before. */
  cursor?: string;
};

/** Reads one page of a collection. Without a cursor the server would answer with a bare array. */
export function readPage<T>(
  transport: Transport,
  path: string,
  query: QueryParameters = {},
  options?: CallOptions,
): Promise<Page<T>> {
  return transport.json('GET', path, { ...options, query: { ...query, cursor: query.cursor ?? '' } });
}

export type CountOptions = CallOptions & Pick<Query<unknown>, 'search' | 'timeZone'>;

/** Counts the records of a collection that match a filter and a search. */
export async function readCount<R, X>(
  transport: Transport,
  path: string,
  filter?: Filter<R, X>,
  options?: CountOptions,
): Promise<number> {
  const query = queryParameters<R, X>({ filter, search: options?.search, timeZone: options?.timeZone });
  return (await transport.json<{ count: number }>('GET', `${path}/count`, { ...options, query })).count;
}

export function queryParameters<R, X>(query: Query<R, X> & Shape & Counts): QueryParameters {
  const { filter, search, timeZone, select, expand, counts, sort, nulls, orderBy, order, limit, offset } = query;
  return {
    $where: filter && stringifyJson(filter),
    $search: search || undefined,
    $timeZone: timeZone,
    $select: select?.length ? select : undefined,
    $expand: expand?.length ? expand : undefined,
    $counts: counts?.length ? counts : undefined,
    $sort: sort?.length ? sort : undefined,
    $nulls: nulls,
    orderBy,
    order,
    limit,
    offset,
  };
}

/** Yields each record of each page, and asks for a page only when it is needed. */
export async function* eachRecord<R>(read: (cursor: string | undefined) => Promise<Page<R>>): AsyncGenerator<R, void> {
  let cursor: string | undefined;
  do {
    const page = await read(cursor);
    yield* page.records;
    cursor = page.nextCursor;
  } while (cursor !== undefined);
}
