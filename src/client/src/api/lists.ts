import { path } from '../http/addresses.js';
import { Api, type CallOptions } from '../http/transport.js';
import type { Filter, Query } from '../queries/query.js';
import type { AnyRecord, Model, ObjectName } from '../schema.js';
import { eachRecord, queryParameters, readCount, type CountOptions, type Page } from './paging.js';
import type { List } from './route-types.js';

export type ListInput<M extends Model> = {
  [N in ObjectName<M>]: { name: string; object: N; type: List['type']; filter?: Filter<M[N]['record'], M[N]['relations']> };
}[ObjectName<M>];

export type ListQuery<M extends Model> = { object?: ObjectName<M>; type?: List['type']; limit?: number; offset?: number };

type ItemQuery<R> = Pick<Query<R>, 'filter' | 'limit'>;

export class ListsApi<M extends Model> extends Api {
  create(list: ListInput<M>, options?: CallOptions): Promise<List> {
    return this.transport.json('POST', '/lists', { ...options, body: list });
  }

  list(query?: ListQuery<M>, options?: CallOptions): Promise<List[]> {
    return this.transport.json('GET', '/lists', { ...options, query });
  }

  async get(id: string, options?: CallOptions): Promise<List> {
    return this.transport.json('GET', path('lists', id), options);
  }

  async update(id: string, changes: Partial<Pick<List, 'name' | 'filter'>>, options?: CallOptions): Promise<List> {
    return this.transport.json('PATCH', path('lists', id), { ...options, body: changes });
  }

  async delete(id: string, options?: CallOptions): Promise<void> {
    await this.transport.json('DELETE', path('lists', id), options);
  }

  async addTo(id: string, recordIds: readonly string[], options?: CallOptions): Promise<void> {
    await this.transport.json('POST', path('lists', id, 'items'), { ...options, body: { recordIds } });
  }

  async removeFrom(id: string, recordIds: readonly string[], options?: CallOptions): Promise<void> {
    await this.transport.json('DELETE', path('lists', id, 'items'), { ...options, body: { recordIds } });
  }

  /** One page of the list's records. */
  async items<R = AnyRecord>(
    id: string,
    query: ItemQuery<NoInfer<R>> & { offset?: number; cursor?: string } = {},
    options?: CallOptions,
  ): Promise<Page<R>> {
    const parameters = { ...queryParameters(query), cursor: query.cursor };
    return this.transport.json('GET', path('lists', id, 'items'), { ...options, query: parameters });
  }

  /** All of the list's records, read `limit` at a time. */
  iterate<R = AnyRecord>(id: string, query: ItemQuery<NoInfer<R>> = {}, options?: CallOptions): AsyncGenerator<R, void> {
    return eachRecord((cursor) => this.items<R>(id, { ...query, cursor }, options));
  }

  async count(id: string, filter?: Filter<AnyRecord>, options?: CountOptions): Promise<number> {
    return readCount(this.transport, path('lists', id), filter, options);
  }
}
