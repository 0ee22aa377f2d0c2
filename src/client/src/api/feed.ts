import { ConnectionError, isTransient } from '../http/errors.js';
import { readEvents } from '../http/event-stream.js';
import { Api, type CallOptions } from '../http/transport.js';
import { backOff, pause } from '../http/waiting.js';
import type { Model, ObjectName, RecordReference } from '../schema.js';
import type { IsoDate } from '../values/dates.js';
import { parseJson } from '../values/json.js';
import type { List, Relationship } from './route-types.js';

/** A record's place in a static list. */
export interface ListEntry {
  id: string;
  list: string;
  record: RecordReference;
  createdAt: IsoDate;
}

type ChangeOf<Name, R> = { op: 'put'; object: Name; id: string; record: R } | { op: 'delete'; object: Name; id: string };

export type FeedChange<M extends Model> =
  | { [N in ObjectName<M>]: ChangeOf<N, M[N]['record']> }[ObjectName<M>]
  | ChangeOf<'_relationship', Relationship>
  | ChangeOf<'_list', List>
  | ChangeOf<'_listEntry', ListEntry>;

export interface FeedPage<M extends Model> {
  changes: FeedChange<M>[];
  /** The `since` of the next request. */
  next: string;
  /** Whether more is ready now. */
  more: boolean;
}

export interface FeedQuery<M extends Model> {
  /** A page's `next`. Without it the feed starts with all current records; `'now'` skips them. */
  since?: string;
  /** By default, all that the caller may read. */
  objects?: readonly ObjectName<M>[];
  include?: readonly ('relationships' | 'lists')[];
  limit?: number;
}

export interface LiveQuery<M extends Model> extends FeedQuery<M> {
  /** Long polling, which is the default, or server-sent events. */
  transport?: 'poll' | 'stream';
}

export interface FollowOptions extends CallOptions {
  /** Hears of each lost connection, before the feed tries again. */
  onInterrupted?: (error: unknown) => void;
}

const LONGEST_WAIT_SECONDS = 25;

/** The change feed. Each call fails with `SYNC_EXPIRED` when the reader must start again with no `since`. */
export class FeedApi<M extends Model> extends Api {
  readonly #path = `${this.transport.scope}/sync`;

  /** One page. If there is nothing new, the server holds the request for up to `wait` seconds. */
  page(
    { since, objects, include, limit, wait }: FeedQuery<M> & { wait?: number } = {},
    options?: CallOptions,
  ): Promise<FeedPage<M>> {
    const timeout = options?.timeout ?? this.transport.timeout + (wait ?? 0) * 1000;
    return this.transport.json('GET', this.#path, { ...options, timeout, query: { since, objects, include, limit, wait } });
  }

  /** Pages as they come, across lost connections, until the signal is aborted or the loop is left. */
  async *follow(query: LiveQuery<M> = {}, options: FollowOptions = {}): AsyncGenerator<FeedPage<M>, void> {
    let { since } = query;
    let failures = 0;
    while (!options.signal?.aborted) {
      try {
        for await (const page of this.listen({ ...query, since }, { ...options, retries: 0 })) {
          since = page.next;
          failures = 0;
          yield page;
        }
      } catch (error) {
        if (options.signal?.aborted) {
          return;
        }
        if (!isTransient(error)) {
          throw error;
        }
        options.onInterrupted?.(error);
        await pause(backOff(failures++, error), options.signal);
      }
    }
  }

  /** Pages as they come, until the connection fails. The first comes at once, even if it is empty. */
  async *listen(query: LiveQuery<M> = {}, options: CallOptions = {}): AsyncGenerator<FeedPage<M>, never> {
    let { since } = query;
    for (let wait = 0; ; wait = LONGEST_WAIT_SECONDS) {
      const pages =
        query.transport === 'stream'
          ? this.#stream({ ...query, since }, options)
          : [await this.page({ ...query, since, wait }, options)];
      for await (const page of pages) {
        since = page.next;
        yield page;
      }
    }
  }

  async *#stream({ since, objects, include, limit }: FeedQuery<M>, options: CallOptions): AsyncGenerator<FeedPage<M>, void> {
    const headers = { ...options.headers, Accept: 'text/event-stream' };
    const request = { ...options, headers, query: { since, objects, include, limit } };
    const response = await this.transport.open('GET', this.#path, request);
    let heard = false;
    // On a failure the server just closes the stream. `listen` then opens another, which gets the error or a new token.
    for await (const data of readEvents(response, options.signal)) {
      heard = true;
      yield parseJson(data) as FeedPage<M>;
    }
    if (!heard) {
      throw new ConnectionError('The stream of changes ended before its first page.');
    }
  }
}
