import { Api, type CallOptions } from '../../http/transport.js';
import { readPage, type Page, type Paging } from '../paging.js';
import type { AccessDecision, AuditEntry, MigrationStatus } from '../route-types.js';
import { OAuthClientsApi } from './clients.js';
import { FailedEventsApi } from './events.js';
import { KeysApi } from './keys.js';
import { RolesApi } from './roles.js';
import { UsersApi } from './users.js';
import { WebhooksApi } from './webhooks.js';
import { WorkspacesApi } from './workspaces.js';

export type AuditQuery = Paging & { action?: string; actor?: string; target?: string };

/** About either an `object` or a named `permission`. */
export type AccessQuestion = {
  /** The id of a user or a key, or `anonymous`. */
  caller: string;
  /** Roles to count as well, such as a token's. */
  roles?: readonly string[];
  permission?: string;
  object?: string;
  operation?: string;
  id?: string;
  scope?: string;
};

/** The routes under `/admin`. */
export class AdminApi extends Api {
  readonly users = new UsersApi(this.transport);
  readonly keys = new KeysApi(this.transport);
  readonly roles = new RolesApi(this.transport);
  readonly workspaces = new WorkspacesApi(this.transport);
  readonly clients = new OAuthClientsApi(this.transport);
  readonly webhooks = new WebhooksApi(this.transport);
  readonly failedEvents = new FailedEventsApi(this.transport);

  /** Changes to users, keys, roles and workspaces, newest first. */
  audit(query?: AuditQuery, options?: CallOptions): Promise<Page<AuditEntry>> {
    return readPage(this.transport, '/admin/audit', query, options);
  }

  /** Which data migrations have run in this workspace, and which indexes are built. */
  migrationStatus(options?: CallOptions): Promise<MigrationStatus> {
    return this.transport.json('GET', '/admin/migrations', options);
  }

  /** Starts signing access tokens with a new key. */
  async rotateSigningKeys(options?: CallOptions): Promise<void> {
    await this.transport.json('POST', '/admin/signing-keys/rotate', options);
  }

  /** Whether a caller may do something, and why. */
  explain(query: AccessQuestion, options?: CallOptions): Promise<AccessDecision> {
    return this.transport.json('GET', '/admin/access/explain', { ...options, query });
  }
}
