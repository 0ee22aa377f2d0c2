import { path } from '../http/addresses.js';
import type { CallOptions, Transport } from '../http/transport.js';
import type { Attributes } from '../schema.js';
import type { DateInput, IsoDate } from '../values/dates.js';
import { eachRecord, readPage } from './paging.js';
import type { RecordReference } from './relationships.js';

export interface Activity {
  id: string;
  type: string;
  record: RecordReference;
  metadata: Attributes;
  occurredAt: IsoDate;
  createdAt: IsoDate;
}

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

export class ActivitiesApi<Name extends string> {
  readonly #transport: Transport;

  constructor(transport: Transport) {
    this.#transport = transport;
  }

  track(activity: ActivityInput<Name>, options?: CallOptions): Promise<Activity> {
    return this.#transport.json('POST', '/activities', { ...options, body: activity });
  }

  /** Every activity that matches, archived ones included, read `limit` at a time. */
  iterate(
    { record, ...query }: Omit<ActivityQuery<Name>, 'offset'> = {},
    options?: CallOptions,
  ): AsyncGenerator<Activity, void> {
    return eachRecord((cursor) => readPage(this.#transport, routeOf(record), { ...query, cursor }, options));
  }

  /** Activities, the latest first. */
  async list({ record, ...query }: ActivityQuery<Name> = {}, options?: CallOptions): Promise<Activity[]> {
    return this.#transport.json('GET', routeOf(record), { ...options, query });
  }
}

function routeOf(record: RecordReference | undefined): string {
  return record ? path('activities', record.object, record.id) : '/activities';
}
