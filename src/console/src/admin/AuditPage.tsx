import { stringifyJson, type AuditEntry } from '@relate-functions/client';
import { useSession } from '../session/session';
import { Page } from '../ui/Page';
import { Time } from '../values/Value';
import { AdminTable } from './AdminTable';
import { RefreshButton } from './RefreshButton';

export function AuditPage() {
  const { client } = useSession();
  return (
    <Page title="Audit trail" about="Changes to users, keys, roles and workspaces, the latest first." actions={<RefreshButton />}>
      <AdminTable<AuditEntry>
        label="Audit trail"
        read={(paging, options) => client.admin.audit(paging, options)}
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
