import { stringifyJson, type Json } from '@relate-functions/client';
import { Page } from '../ui/Page';
import { Time } from '../values/Value';
import { AdminTable } from './AdminTable';
import { RefreshButton } from './RefreshButton';

interface Entry {
  id: string;
  action: string;
  actor: string;
  target: string;
  details?: Json;
  createdAt: string;
}

export function AuditPage() {
  return (
    <Page title="Audit trail" about="Changes to users, keys, roles and workspaces, the latest first." actions={<RefreshButton />}>
      <AdminTable<Entry>
        label="Audit trail"
        route="/admin/audit"
        empty="Nothing has been changed yet"
        columns={[
          { header: 'When', cell: (entry) => <Time iso={entry.createdAt} /> },
          { header: 'Action', cell: (entry) => entry.action },
          { header: 'By', cell: (entry) => <code>{entry.actor}</code> },
          { header: 'Target', cell: (entry) => <code>{entry.target}</code> },
          { header: 'Details', className: 'prose', cell: ({ details }) => details && <code>{stringifyJson(details)}</code> },
        ]}
      />
    </Page>
  );
}
