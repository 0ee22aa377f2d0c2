import { path } from '../http/addresses.js';
import { Api, type CallOptions } from '../http/transport.js';
import type { Attributes, RecordReference } from '../schema.js';
import type { DateInput } from '../values/dates.js';
import { eachRecord, readPage, type Page, type Paging } from './paging.js';
import type { Activity } from './route-types.js';

export interface ActivityInput<Name extends string> {
  type: string;
  record: RecordReference<Name>;
  metadata?: Attributes;
  occurredAt?: DateInput;
}

export interface ActivityQuery<Name extends string> {
  /** Only this record's timeline. */
  record?: RecordReference<Name>;
  type?: string;
  before?: DateInput;
  limit?: number;
  offset?: number;
}

export class ActivitiesApi<Name extends string> extends Api {
  track(activity: ActivityInput<Name>, options?: CallOptions): Promise<Activity> {
    return this.transport.json('POST', '/activities', { ...options, body: activity });
  }

  /** Every activity that matches, archived ones included, read `limit` at a time. */
  iterate(query: Omit<ActivityQuery<Name>, 'offset'> = {}, options?: CallOptions): AsyncGenerator<Activity, void> {
    return eachRecord((cursor) => this.page({ ...query, cursor }, options));
  }

  /** One page of what `iterate` reads. */
  async page(query: Omit<ActivityQuery<Name>, 'offset'> & Paging = {}, options?: CallOptions): Promise<Page<Activity>> {
    return readPage(this.transport, routeOf(query.record), { ...query, record: undefined }, options);
  }

  /** Activities, the latest first. */
  async list({ record, ...query }: ActivityQuery<Name> = {}, options?: CallOptions): Promise<Activity[]> {
    return this.transport.json('GET', routeOf(record), { ...options, query });
  }
}

function routeOf(record: RecordReference | undefined): string {
  return record ? path('activities', record.object, record.id) : '/activities';
}
