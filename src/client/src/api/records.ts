import { path, withQuery } from '../http/addresses.js';
import { hasCode } from '../http/errors.js';
import { readJson } from '../http/replies.js';
import type { CallOptions, Content, RequestOptions, Transport } from '../http/transport.js';
import type { GroupKey, GroupValue, RelationToMany } from '../queries/paths.js';
import type { Counted, Counts, FieldName, Filter, Query } from '../queries/query.js';
import type { Attributes } from '../schema.js';
import type { Json } from '../values/json.js';
import { eachRecord, queryParameters, readCount, type CountOptions, type Page } from './paging.js';
import type { Aggregate, ImportResult } from './route-types.js';
import type { RecordIn, RelationPath, Shape, Shaped } from './shapes.js';
import type { Edits } from './updates.js';

/** The attributes to change. Null clears one. */
export type Patch<I> = Partial<Omit<I, 'id'>>;

export interface WriteOptions extends CallOptions {
  /** The `_rev` that the record must still have, or the write fails with `REVISION_CONFLICT`. */
  ifMatch?: number;
}

export type PageQuery<R, K extends string = never, E extends string = never, X = Attributes> = Omit<Query<R, X>, 'offset'> &
  Shape<K, E>;

/** Two or three keys to group by, such as `['customer.country', 'invoiceDate:year']`. */
export type GroupKeys<R, X> = readonly [GroupKey<R, X>, GroupKey<R, X>, GroupKey<R, X>?];

export type Measures = Pick<Aggregate, 'count' | 'sum' | 'avg' | 'min' | 'max'>;

/** The totals, and a row for each group, in ascending order. `group` has a value for each of the keys `G`. */
export interface GroupedAggregate<R, X, G> extends Measures {
  rows: (Measures & { group: { -readonly [At in keyof G]: GroupValue<R, X, G[At]> } })[];
}

export type GroupedQuery<R, X, G> = Omit<AggregateQuery<R, X>, 'groupBy'> & { groupBy: G };

/** Each measure names a field, which may lie across one ref, such as `price.amount`. */
export interface AggregateQuery<R, X = Attributes> extends Pick<Query<R, X>, 'filter' | 'search' | 'timeZone'> {
  groupBy?: string;
  sum?: string;
  avg?: string;
  min?: string;
  max?: string;
}

export interface QueryPlan {
  /** `lookup` is by id or unique value, `all` wants every record, and `scan` tests records one by one. */
  strategy: 'lookup' | 'index' | 'all' | 'scan';
  sortsInMemory: boolean;
  /** What to add to the object's `indexes` in the schema, such as `['stage', '-value']`. */
  suggestedIndex?: string[] | null;
  /** How each relation that the filter crosses is followed. `trial` means that the caller may not learn which way wins. */
  relations?: { path: string; object: string; way: 'farEnd' | 'row' | 'trial' }[];
}

export interface ImportOptions extends CallOptions {
  /** Such as `text/csv`. A `Blob` may carry its own. */
  contentType?: string;
  dryRun?: boolean;
  /** `Surname:lastName` reads the column Surname into `lastName`, and `Notes:` leaves that column out. */
  columns?: readonly string[];
  /** What an unquoted cell holds where a value is missing, such as `NULL`. Empty if the file has no such mark. */
  nullText?: string;
  /** Further options of the import route, such as the order of day and month. */
  query?: Record<string, string>;
}

export type ExportQuery<R, X = Attributes> = Omit<Query<R, X>, 'limit' | 'offset'> & { format?: 'csv' | 'ndjson' | 'rljson' };

/** The records of one object, on the server. */
export class RecordsApi<R, I, X = Attributes> {
  readonly #transport: Transport;
  readonly #path: string;

  constructor(transport: Transport, plural: string) {
    this.#transport = transport;
    this.#path = transport.scope + path(plural);
  }

  /** A form's fields are read by their attributes' types, and its files are uploaded with it. */
  create(attributes: I | FormData, options?: CallOptions): Promise<R> {
    return this.#transport.json('POST', this.#path, { ...options, ...bodyOf(attributes) });
  }

  /** Creates the record, or updates the one with the same `uniqueBy` value. */
  upsert(attributes: Partial<I> | Edits<I> | FormData, options?: CallOptions): Promise<R> {
    return this.#transport.json('PUT', this.#path, { ...options, ...bodyOf(attributes) });
  }

  /** The attributes may be a whole record as it was read. Its `_rev` then acts as `ifMatch`. */
  async update(id: string, attributes: Patch<I> | Edits<Omit<I, 'id'>> | FormData, options?: WriteOptions): Promise<R> {
    return this.#transport.json('PATCH', this.#path + path(id), { ...guarded(options), ...bodyOf(attributes) });
  }

  async delete(id: string, options?: WriteOptions): Promise<void> {
    await this.#transport.json('DELETE', this.#path + path(id), guarded(options));
  }

  /** The record, or undefined if there is none that the caller may see. */
  async get<K extends FieldName<R> = never, const E extends RelationPath<X> = never, C extends RelationToMany<X> = never>(
    id: string,
    options: Shape<K, E> & Counts<C> & CallOptions = {},
  ): Promise<Counted<Shaped<R, X, K, E>, C> | undefined> {
    return this.#getOrMiss(path(id), options);
  }

  /** The record that a ref of this one points to, or whose one-to-one ref points here. */
  async parent<H extends keyof X & string>(id: string, ref: H, options: CallOptions = {}): Promise<RecordIn<X[H]> | undefined> {
    return this.#getOrMiss(path(id, ref), options);
  }

  /** One reply's worth of records: 100 unless `limit` says otherwise. `iterate` reads them all. */
  async find<K extends FieldName<R> = never, const E extends RelationPath<X> = never, C extends RelationToMany<X> = never>(
    query: Query<R, X> & Shape<K, E> & Counts<C> = {},
    options?: CallOptions,
  ): Promise<Counted<Shaped<R, X, K, E>, C>[]> {
    return this.#transport.json('GET', this.#path, { ...options, query: queryParameters<R, X>(query) });
  }

  /** One page. With `count`, `total` is the number of records that match. */
  async page<K extends FieldName<R> = never, const E extends RelationPath<X> = never, C extends RelationToMany<X> = never>(
    query: PageQuery<R, K, E, X> & Counts<C> & { cursor?: string; count?: boolean } = {},
    options?: CallOptions,
  ): Promise<Page<Counted<Shaped<R, X, K, E>, C>> & { total?: number }> {
    const parameters = { ...queryParameters<R, X>(query), cursor: query.cursor ?? '', $count: query.count || undefined };
    return this.#transport.send('GET', this.#path, { ...options, query: parameters }, async (response) => {
      const page = await readJson<Page<Counted<Shaped<R, X, K, E>, C>>>(response);
      const total = response.headers.get('Content-Total');
      return total === null ? page : { ...page, total: Number(total) };
    });
  }

  /** Every record that matches, read `limit` at a time. */
  iterate<K extends FieldName<R> = never, const E extends RelationPath<X> = never, C extends RelationToMany<X> = never>(
    query: PageQuery<R, K, E, X> & Counts<C> = {},
    options?: CallOptions,
  ): AsyncGenerator<Counted<Shaped<R, X, K, E>, C>, void> {
    return eachRecord((cursor) => this.page<K, E, C>({ ...query, cursor }, options));
  }

  async count(filter?: Filter<R, X>, options?: CountOptions): Promise<number> {
    return readCount<R, X>(this.#transport, this.#path, filter, options);
  }

  /** Grouped by several keys, it gives `rows`. Grouped by one, it gives `groups`, `groupSums` and their likes. */
  aggregate<const G extends GroupKeys<R, X>>(
    query: GroupedQuery<R, X, G>,
    options?: CallOptions,
  ): Promise<GroupedAggregate<R, X, G>>;
  aggregate(query?: AggregateQuery<R, X>, options?: CallOptions): Promise<Aggregate>;
  async aggregate(query: AnyAggregateQuery<R, X> = {}, options?: CallOptions): Promise<Measures> {
    return this.#transport.json('GET', `${this.#path}/aggregate`, { ...options, query: aggregateParameters(query) });
  }

  /** How the server would run `find`, and the index that would help. */
  async explain(query: Query<R, X> = {}, options?: CallOptions): Promise<Record<string, Json> & QueryPlan> {
    return this.#transport.json('GET', this.#path, { ...options, query: { ...queryParameters<R, X>(query), $explain: true } });
  }

  /** The same as `explain`, for `aggregate`. */
  async explainAggregate(query: AnyAggregateQuery<R, X> = {}, options?: CallOptions): Promise<QueryPlan> {
    const parameters = { ...aggregateParameters(query), $explain: true };
    return this.#transport.json('GET', `${this.#path}/aggregate`, { ...options, query: parameters });
  }

  import(content: Content, options: ImportOptions = {}): Promise<ImportResult> {
    const { dryRun, columns = [], nullText = options.query?.nullText } = options;
    const route = columns.reduce((url, column) => withQuery(url, { column }), `${this.#path}/import`);
    return this.#transport.json('POST', route, { ...options, content, query: { ...options.query, dryRun, nullText } });
  }

  async export(query: ExportQuery<R, X> = {}, options?: CallOptions): Promise<Blob> {
    const parameters = { ...queryParameters<R, X>(query), $format: query.format };
    return this.#transport.send('GET', `${this.#path}/export`, { ...options, query: parameters }, (response) =>
      response.blob(),
    );
  }

  async #getOrMiss<T>(rest: string, options: Shape & Counts & CallOptions): Promise<T | undefined> {
    try {
      return await this.#transport.json<T>('GET', this.#path + rest, { ...options, query: queryParameters(options) });
    } catch (error) {
      if (hasCode(error, 'RECORD_NOT_FOUND')) {
        return undefined;
      }
      throw error;
    }
  }
}

type AnyAggregateQuery<R, X> = AggregateQuery<R, X> | GroupedQuery<R, X, GroupKeys<R, X>>;

function aggregateParameters<R, X>({ groupBy, sum, avg, min, max, ...rest }: AnyAggregateQuery<R, X>) {
  return { ...queryParameters<R, X>(rest), $groupBy: groupBy?.toString(), $sum: sum, $avg: avg, $min: min, $max: max };
}

function bodyOf(attributes: unknown): RequestOptions {
  return attributes instanceof FormData ? { content: attributes } : { body: attributes };
}

function guarded({ ifMatch, ...options }: WriteOptions = {}): CallOptions {
  return ifMatch === undefined ? options : { ...options, headers: { ...options.headers, 'If-Match': `"${ifMatch}"` } };
}
