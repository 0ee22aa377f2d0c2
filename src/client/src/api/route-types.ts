// Written by `npm run api` from the shapes that the server's routes export. Change those, and not this file.
import type { Attributes, RecordReference, Schema } from '../schema.js';
import type { DateInput, IsoDate } from '../values/dates.js';
import type { Numeric } from '../values/exact-number.js';
import type { Json } from '../values/json.js';

export interface AccessDecision {
  allowed: boolean;
  reason: string;
  roles: string[];
  grants: { role: string; permission: string; filter?: string; matches?: boolean }[];
  hiddenFields: string[];
}

export interface Activity {
  id: string;
  record: RecordReference;
  type: string;
  metadata: Attributes;
  occurredAt: IsoDate;
  createdAt: IsoDate;
}

export interface Aggregate {
  count: number;
  sum?: Numeric;
  avg?: Numeric | null;
  min?: Json;
  max?: Json;
  groups?: Record<string, number>;
  groupSums?: Record<string, Numeric>;
  groupAvgs?: Record<string, Numeric | null>;
  groupMins?: Record<string, Json>;
  groupMaxes?: Record<string, Json>;
  rows?: { group: Json[]; count: number; sum?: Numeric; avg?: Numeric | null; min?: Json; max?: Json }[];
}

export interface ApiKey {
  id: string;
  name?: string;
  roles: string[];
  status: 'active' | 'expired' | 'revoked';
  expiresAt?: IsoDate;
  revokedAt?: IsoDate;
  createdAt: IsoDate;
  /** Only in the first reply to `create`. */
  key?: string;
}

export interface ApiKeyInput {
  roles: readonly string[];
  name?: string;
  expiresAt?: DateInput;
}

export interface AuditEntry {
  id: string;
  action: string;
  actor: string;
  target: string;
  details?: Attributes;
  createdAt: IsoDate;
}

export interface Caller {
  /** Pass it as the `user` option of a replica. */
  id: string;
  kind: 'user' | 'application' | 'key' | 'anonymous' | 'open';
  name?: string;
  email?: string;
  workspace: string;
  workspaces: string[];
  roles: string[];
  isAdmin: boolean;
  permissions: string[];
  /** Changes whenever the caller's access does. */
  stamp: string;
  objects: Record<string, ObjectAccess>;
  routes: string[];
  scopes: { name: string; prefix: string; objects: Record<string, string[]> }[];
  /** As much of the schema as the caller may see. */
  schema: Schema;
}

/** Which records of an object the caller may reach. `some` means that a role's filter chooses them. */
export type Extent = 'all' | 'some' | 'none';

/** An event that has had its last try, or a message that could not be read. */
export interface FailedEvent {
  id: string;
  error: string;
  failedAt: IsoDate;
  message: string;
  attempts: number;
  eventId?: string;
  type?: string;
  subject?: string;
  subscriber?: string;
}

export interface ImportResult {
  created: number;
  updated: number;
  /** The file's columns that match no attribute. */
  ignoredColumns?: string[];
}

export interface IndexStatus {
  object: string;
  definition: string;
  state: 'ready' | 'building' | 'failed';
  /** While it is building, `done` of `total` records are indexed. */
  done?: number;
  total?: number;
  faults?: string[];
}

/** A static list holds chosen records; a dynamic one is a saved filter. */
export interface List {
  id: string;
  name: string;
  object: string;
  type: 'static' | 'dynamic';
  filter?: Attributes;
  createdAt: IsoDate;
  updatedAt: IsoDate;
}

export interface MigrationPlan {
  migrations: { name: string; steps: string[] }[];
  /** How many records of each object it would touch. */
  changes: Record<string, { created: number; updated: number; deleted: number }>;
  changesSchema: boolean;
  indexes: string[];
  /** Whether an earlier run was cut short. */
  unfinished: boolean;
}

export interface MigrationProgress {
  ok: boolean;
  /** The indexes that are still being built. */
  pending?: { index: string; done: number; total: number }[];
}

export interface MigrationStatus {
  /** Whether the workspace has the same schema as the instance that answered. */
  isCurrent: boolean;
  /** What keeps the workspace from taking that schema, if anything does. */
  obstacle?: string;
  migrations: { name: string; state: 'applied' | 'pending' }[];
  indexes: IndexStatus[];
}

export interface ObjectAccess {
  plural: string;
  read: Extent;
  create: Extent;
  update: Extent;
  delete: Extent;
  fields: Record<string, { read: boolean; write: boolean }>;
}

/** A typed link between two records. Its own attributes lie beside the fixed fields. */
export interface Relationship extends Attributes {
  id: string;
  from: RecordReference;
  to: RecordReference;
  type: string;
  createdAt: IsoDate;
}

export interface Role extends RoleDefinition {
  name: string;
  /** Only a workspace's own roles can be changed here. */
  source: 'schema' | 'workspace';
  /** Why the role does not fit the schema. */
  fault?: string;
}

export interface RoleDefinition {
  permissions: readonly (string | { allow: string; where?: Attributes })[];
  /** Fields such as `deal.margin`. */
  hidden?: readonly string[];
  description?: string;
}

export interface SignIn {
  accessToken: string;
  /** Works once. Sending it a second time ends the sign-in. */
  refreshToken: string;
  tokenType: 'Bearer';
  /** In seconds. */
  expiresIn: number;
  user: User;
}

export interface StoredBlob {
  /** The SHA-256 of the content. A `blob` attribute holds it. */
  hash: string;
  size: number;
  contentType: string;
}

export interface User {
  id: string;
  kind: 'user' | 'application';
  name?: string;
  email?: string;
  emailVerified?: boolean;
  attributes?: Record<string, string>;
  status: 'active' | 'banned';
  roles: string[];
  groupRoles: string[];
  createdAt: IsoDate;
  updatedAt: IsoDate;
}

export interface UserChanges {
  name?: string | null;
  email?: string | null;
  attributes?: Record<string, string> | null;
  entraObjectId?: string;
}

export interface UserDetails {
  user: User;
  roles: string[];
  identities: { provider: string; subject: string }[];
}

export interface UserPage {
  users: User[];
  total: number;
  limit: number;
  offset: number;
}

export interface Webhook extends WebhookInput {
  id: string;
  createdAt: IsoDate;
  updatedAt: IsoDate;
  /** Events are held while it is `waiting`, which ends by itself, or `paused`, which ends with `resume`. */
  status: 'active' | 'waiting' | 'paused';
  /** How many calls have failed since the last that succeeded. */
  failures?: number;
  lastError?: string;
  waitingUntil?: IsoDate;
  pausedAt?: IsoDate;
}

export interface WebhookDelivery {
  eventId: string;
  type: string;
  attempt: number;
  at: IsoDate;
  milliseconds: number;
  status?: number;
  error?: string;
}

export interface WebhookInput {
  url: string;
  /** Such as `deal.created` or `deal.*`. */
  events: readonly string[];
}

export interface Workspace {
  name: string;
  status: 'active' | 'removing';
  createdAt: IsoDate;
  /** Only in the first reply to `create`. */
  adminKey?: string;
}
