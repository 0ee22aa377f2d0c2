import { DEFAULT_WORKSPACE, workspace } from '../session/addresses';
import type { Session } from '../session/session';
import { AuditPage } from './AuditPage';
import { ClientsPage } from './ClientsPage';
import { FailedEventsPage } from './FailedEventsPage';
import { KeysPage } from './KeysPage';
import { MigrationsPage } from './MigrationsPage';
import { RolesPage } from './RolesPage';
import { UsersPage } from './UsersPage';
import { WebhooksPage } from './WebhooksPage';
import { WorkspacesPage } from './WorkspacesPage';

/** The administration pages that this caller can use here. */
export function adminPages({ caller, methods }: Session) {
  const pages = [
    { path: '/admin/users', label: 'Users', component: UsersPage },
    { path: '/admin/roles', label: 'Roles', component: RolesPage },
    { path: '/admin/keys', label: 'API keys', component: KeysPage },
    methods.methods.oauth && { path: '/admin/clients', label: 'OAuth clients', component: ClientsPage },
    { path: '/admin/webhooks', label: 'Webhooks', component: WebhooksPage },
    { path: '/admin/events', label: 'Failed events', component: FailedEventsPage },
    { path: '/admin/migrations', label: 'Migrations', component: MigrationsPage },
    workspace === DEFAULT_WORKSPACE && { path: '/admin/workspaces', label: 'Workspaces', component: WorkspacesPage },
    { path: '/admin/audit', label: 'Audit trail', component: AuditPage },
  ];
  return caller.isAdmin ? pages.filter((page) => typeof page === 'object') : [];
}
