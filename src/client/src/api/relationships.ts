import { path } from '../http/addresses.js';
import { Api, type CallOptions } from '../http/transport.js';
import type { Attributes, RecordReference } from '../schema.js';
import { eachRecord, readPage, type Page, type Paging } from './paging.js';
import type { Relationship } from './route-types.js';

export interface RelationshipInput<Name extends string> {
  type: string;
  from: RecordReference<Name>;
  to: RecordReference<Name>;
  attributes?: Attributes;
}

export interface RelationshipQuery<Name extends string> {
  /** Only those with this record at either end. */
  record?: RecordReference<Name>;
  type?: string;
  limit?: number;
  offset?: number;
}

export class RelationshipsApi<Name extends string> extends Api {
  create(relationship: RelationshipInput<Name>, options?: CallOptions): Promise<Relationship> {
    return this.transport.json('POST', '/relationships', { ...options, body: relationship });
  }

  /** Creates it unless the two records have one of its type already, whose attributes are then set. */
  attach(relationship: RelationshipInput<Name>, options?: CallOptions): Promise<Relationship> {
    return this.transport.json('PUT', '/relationships', { ...options, body: relationship });
  }

  /** Deletes the relationships from and to a record, or those of a type or to one record, and says how many there were. */
  async detach(
    record: RecordReference<Name>,
    { type, to }: { type?: string; to?: RecordReference<Name> } = {},
    options?: CallOptions,
  ): Promise<number> {
    const query = { type, to: to && `${to.object}/${to.id}` };
    return (await this.transport.json<{ deleted: number }>('DELETE', routeOf(record), { ...options, query })).deleted;
  }

  /** Every relationship that matches, newest first, read `limit` at a time. */
  iterate(query: Omit<RelationshipQuery<Name>, 'offset'> = {}, options?: CallOptions): AsyncGenerator<Relationship, void> {
    return eachRecord((cursor) => this.page({ ...query, cursor }, options));
  }

  /** One page of what `iterate` reads. */
  async page(query: Omit<RelationshipQuery<Name>, 'offset'> & Paging = {}, options?: CallOptions): Promise<Page<Relationship>> {
    return readPage(this.transport, routeOf(query.record), { ...query, record: undefined }, options);
  }

  async list({ record, ...query }: RelationshipQuery<Name> = {}, options?: CallOptions): Promise<Relationship[]> {
    return this.transport.json('GET', routeOf(record), { ...options, query });
  }

  async update(id: string, attributes: Attributes, options?: CallOptions): Promise<Relationship> {
    return this.transport.json('PATCH', path('relationships', id), { ...options, body: attributes });
  }

  async delete(id: string, options?: CallOptions): Promise<void> {
    await this.transport.json('DELETE', path('relationships', id), options);
  }
}

function routeOf(record: RecordReference | undefined): string {
  return record ? path('relationships', record.object, record.id) : '/relationships';
}
