import { AccountsApi } from './api/accounts.js';
import { ActivitiesApi } from './api/activities.js';
import { AdminApi } from './api/admin/admin.js';
import { AuthApi } from './api/auth.js';
import type { BatchOperation, BatchResults } from './api/batch.js';
import { BlobsApi } from './api/blobs.js';
import { FeedApi } from './api/feed.js';
import { ListsApi } from './api/lists.js';
import { RecordsApi } from './api/records.js';
import { RelationshipsApi } from './api/relationships.js';
import type { MigrationPlan, MigrationProgress } from './api/route-types.js';
import { Transport, type CallOptions, type ConnectionOptions, type Method, type RequestOptions } from './http/transport.js';
import { pluralOf, type AnyModel, type Model, type ObjectName, type Schema } from './schema.js';

export interface ClientOptions<M extends Model> extends ConnectionOptions {
  /** From `relate types`, or from `fetchSchema`. Only `records` and replicas need it. */
  schema?: Schema<M>;
}

/** Typed calls to one Relate Functions API, as one caller in one workspace. */
export class RelateClient<M extends Model = AnyModel> {
  readonly schema: Schema<M>;
  /** Where records are served: the API's root and the scope's prefix. */
  readonly url: string;
  readonly workspace: string;
  readonly relationships: RelationshipsApi<ObjectName<M>>;
  readonly activities: ActivitiesApi<ObjectName<M>>;
  readonly lists: ListsApi<M>;
  readonly blobs: BlobsApi;
  readonly feed: FeedApi<M>;
  readonly auth: AuthApi;
  readonly accounts: AccountsApi;
  readonly admin: AdminApi;
  readonly #transport: Transport;

  constructor(options: ClientOptions<M>) {
    const transport = new Transport(options);
    this.#transport = transport;
    this.schema = options.schema ?? { objects: {} };
    this.url = transport.root + transport.scope;
    this.workspace = options.workspace ?? 'default';
    this.relationships = new RelationshipsApi(transport);
    this.activities = new ActivitiesApi(transport);
    this.lists = new ListsApi(transport);
    this.blobs = new BlobsApi(transport);
    this.feed = new FeedApi(transport);
    this.auth = new AuthApi(transport);
    this.accounts = new AccountsApi(transport);
    this.admin = new AdminApi(transport);
  }

  records<N extends ObjectName<M>>(object: N): RecordsApi<M[N]['record'], M[N]['input'], M[N]['relations']> {
    return new RecordsApi(this.#transport, pluralOf(this.schema, object));
  }

  /** Makes all of the writes or none. */
  async batch<const O extends readonly BatchOperation<M>[]>(operations: O, options?: CallOptions): Promise<BatchResults<M, O>> {
    const route = `${this.#transport.scope}/batch`;
    return (await this.request<{ results: BatchResults<M, O> }>('POST', route, { ...options, body: { operations } })).results;
  }

  /** The server's schema, if it has that route turned on. */
  fetchSchema(options?: CallOptions): Promise<Schema> {
    return this.request('GET', '/schema', options);
  }

  /** Brings the store up to the schema, if the server has that route turned on. Call it again until it is `ok`. */
  migrate(options?: CallOptions): Promise<MigrationProgress> {
    return this.request('POST', '/migrate', options);
  }

  /** What `migrate` would do. */
  planMigration(options?: CallOptions): Promise<MigrationPlan> {
    return this.request('POST', '/migrate', { ...options, query: { dryRun: true } });
  }

  health(options?: CallOptions): Promise<{ status: string }> {
    return this.request('GET', '/health', options);
  }

  /**
   * Calls any route below the API's root and reads its JSON, with the same token, retries and exact numbers. Your own routes
   * from `MapRoutes` run once however often they are retried. For an endpoint that Relate does not serve, pass `retries: 0`.
   */
  request<T = unknown>(method: Method, path: string, options?: RequestOptions): Promise<T> {
    return this.#transport.json(method, path, options);
  }

  /** Like `request`, but gives the reply unread, for its headers or a body that is not JSON. */
  send(method: Method, path: string, options: RequestOptions = {}): Promise<Response> {
    return this.#transport.open(method, path, options);
  }
}
