import { randomId } from '../values/ids.js';
import { stringifyJson } from '../values/json.js';
import { withQuery, type QueryParameters } from './addresses.js';
import { Credentials, type TokenSource } from './credentials.js';
import { ConnectionError, isTransient, RelateError, UNAUTHORIZED } from './errors.js';
import { readError, readJson } from './replies.js';
import { backOff, Deadline, pause, throwIfAborted } from './waiting.js';

export interface ConnectionOptions {
  /** The root of the API, such as `https://example.com/api`. In a browser it may be relative. */
  url: string;
  token?: TokenSource;
  /** The workspace, if not the default one. */
  workspace?: string;
  /** The prefix of the scope that serves records, batches and the feed, such as `/public`. */
  scope?: string;
  /** How often a request is sent again after a lost connection or a busy server. The default is 3. */
  retries?: number;
  /** Milliseconds that one try may take. The default is 60,000. */
  timeout?: number;
  headers?: Record<string, string>;
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
}

export interface CallOptions extends Pick<ConnectionOptions, 'retries' | 'timeout' | 'headers'> {
  signal?: AbortSignal;
  /** Lets the server recognise a write that it has already made. By default it is random, and retries reuse it. */
  idempotencyKey?: string;
}

export interface RequestOptions extends CallOptions {
  query?: QueryParameters;
  /** Sends no token and asks for none, so the `token` function itself may make such a call. */
  anonymous?: boolean;
  /** Sent as JSON. */
  body?: unknown;
  /** Sent as it is, in place of `body`. */
  content?: Content;
  /** The type of `content`, such as `text/csv`. A `Blob` may carry its own. */
  contentType?: string;
}

/** A body that can be sent more than once. */
export type Content = string | Blob | BufferSource | FormData;

export type Method = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

const DEFAULT_RETRIES = 3;
const DEFAULT_TIMEOUT = 60_000;

/** Sends requests with the caller's token, and retries those that may succeed later, such as after a 503. */
export class Transport {
  readonly root: string;
  readonly scope: string;
  readonly timeout: number;
  readonly #options: ConnectionOptions;
  readonly #credentials: Credentials;

  constructor(options: ConnectionOptions) {
    this.root = options.url.replace(/\/$/, '');
    this.scope = options.scope?.replace(/^\/?/, '/').replace(/\/$/, '') ?? '';
    this.timeout = options.timeout ?? DEFAULT_TIMEOUT;
    this.#options = options;
    this.#credentials = new Credentials(options.token);
  }

  json<T>(method: Method, path: string, options: RequestOptions = {}): Promise<T> {
    return this.send(method, path, options, readJson<T>);
  }

  /** The reply with its body unread, so `timeout` and retries cover only the wait for its headers. */
  open(method: Method, path: string, options: RequestOptions = {}): Promise<Response> {
    return this.send(method, path, options, (response) => Promise.resolve(response));
  }

  /** `read` gets the reply inside the retry loop, so a body that breaks off halfway is retried like a lost connection. */
  async send<T>(method: Method, path: string, options: RequestOptions, read: (response: Response) => Promise<T>): Promise<T> {
    const url = withQuery(this.root + path.replace(/^\/?/, '/'), options.query);
    const request = this.#prepare(method, options);
    const retries = options.retries ?? this.#options.retries ?? DEFAULT_RETRIES;
    const credentials = options.anonymous ? new Credentials(undefined) : this.#credentials;
    let token = await credentials.current();
    let refreshed = false;
    for (let failures = 0; ;) {
      throwIfAborted(options.signal);
      if (token !== undefined) {
        request.headers.set('Authorization', `Bearer ${token}`);
      }
      try {
        return await this.#try(url, request, options, read);
      } catch (error) {
        if (error instanceof RelateError && error.status === UNAUTHORIZED && !refreshed) {
          refreshed = true;
          token = await credentials.replace(token);
          if (token === undefined) {
            throw error;
          }
        } else if (isTransient(error) && failures < retries) {
          await pause(backOff(failures++, error), options.signal);
        } else {
          throw error;
        }
      }
    }
  }

  #prepare(method: Method, options: RequestOptions) {
    const headers = new Headers();
    if (this.#options.workspace !== undefined) {
      headers.set('Relate-Workspace', this.#options.workspace);
    }
    if (method !== 'GET') {
      headers.set('Idempotency-Key', options.idempotencyKey ?? randomId());
    }
    const contentType = options.body === undefined ? options.contentType : 'application/json';
    if (contentType) {
      headers.set('Content-Type', contentType);
    }
    for (const [name, value] of Object.entries({ ...this.#options.headers, ...options.headers })) {
      headers.set(name, value);
    }
    return { method, headers, body: options.body === undefined ? options.content : stringifyJson(options.body) };
  }

  async #try<T>(url: string, request: RequestInit, options: CallOptions, read: (response: Response) => Promise<T>): Promise<T> {
    const timeout = options.timeout ?? this.timeout;
    const deadline = new Deadline(timeout, options.signal);
    // Browsers refuse a fetch that is called as another object's method.
    const send = this.#options.fetch ?? fetch;
    try {
      const response = await send(url, { ...request, signal: deadline.signal });
      if (!response.ok) {
        throw await readError(response);
      }
      return await read(response);
    } catch (cause) {
      throwIfAborted(options.signal);
      if (cause instanceof RelateError) {
        throw cause;
      }
      const problem = deadline.signal.aborted ? `did not answer within ${timeout} ms` : 'could not be reached';
      throw new ConnectionError(`The server at ${this.root} ${problem}.`, { cause });
    } finally {
      deadline.end();
    }
  }
}

/** The base of a group of calls, such as `client.lists` or `client.admin.users`. */
export abstract class Api {
  constructor(protected readonly transport: Transport) {}
}
