export type * from './api/accounts.js';
export type { ActivitiesApi, ActivityInput, ActivityQuery } from './api/activities.js';
export type * from './api/admin/admin.js';
export type * from './api/admin/clients.js';
export type * from './api/admin/events.js';
export type * from './api/admin/keys.js';
export type * from './api/admin/roles.js';
export type * from './api/admin/users.js';
export type * from './api/admin/webhooks.js';
export type * from './api/admin/workspaces.js';
export type * from './api/auth.js';
export type { BatchOperation, BatchResults } from './api/batch.js';
export type { BlobsApi } from './api/blobs.js';
export type { FeedApi, FeedChange, FeedPage, FeedQuery, FollowOptions, ListEntry, LiveQuery } from './api/feed.js';
export type { ListInput, ListQuery, ListsApi } from './api/lists.js';
export type { Page, Paging } from './api/paging.js';
export type * from './api/records.js';
export type * from './api/relationships.js';
export type * from './api/route-types.js';
export type { Relation, Shape, Shaped } from './api/shapes.js';
export type * from './api/updates.js';
export { RelateClient, type ClientOptions } from './client.js';
export type { QueryParameters } from './http/addresses.js';
export type { TokenSource } from './http/credentials.js';
export { ConnectionError, RelateError, type ErrorDetails } from './http/errors.js';
export type { CallOptions, ConnectionOptions, Content, Method, RequestOptions } from './http/transport.js';
export type { GroupKey, SortKey } from './queries/paths.js';
export type { Counted, Counts, FieldName, Filter, ManyOperators, Operators, Quantifiers, Query } from './queries/query.js';
export type { Change, RefusedChange } from './replica/changes.js';
export type { Conflict, Resolution, Resolver } from './replica/conflicts.js';
export type { LocalRecords } from './replica/local-records.js';
export type { Live } from './replica/notifier.js';
export type { ReplicaOptions } from './replica/options.js';
export { Replica, type ReplicaStatus } from './replica/replica.js';
export { indexedDbStorage } from './replica/storage/indexed-db.js';
export { memoryStorage } from './replica/storage/memory.js';
export type { ReplicaStorage, ReplicaStore, Writes } from './replica/storage/storage.js';
export type { StoredValues, Upgrade } from './replica/upgrade.js';
export { ancestryOf, attributesOf, pluralOf } from './schema.js';
export type {
  AnyModel,
  AnyRecord,
  AttributeDefinition,
  Attributes,
  FileInput,
  Model,
  ObjectDefinition,
  RecordBase,
  RecordReference,
  Schema,
  StoredFile,
  UserName,
} from './schema.js';
export type { DateInput, IsoDate, IsoDay } from './values/dates.js';
export { compareNumbers, ExactNumber, parseNumber, type NumberInput, type Numeric } from './values/exact-number.js';
export { parseJson, sameJson, stringifyJson, type Json } from './values/json.js';
