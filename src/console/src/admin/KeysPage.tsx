import type { ApiKey } from '@relate-functions/client';
import { ConfirmButton } from '../forms/actions';
import { dateInput, lines } from '../forms/inputs';
import { useSession } from '../session/session';
import { Badge, Badges } from '../ui/Notice';
import { Page } from '../ui/Page';
import { Time } from '../values/Value';
import { AdminTable } from './AdminTable';
import { useRolesField } from './roles';
import { SecretButton } from './SecretButton';

export function KeysPage() {
  const { client } = useSession();
  const create = (
    <SecretButton
      label="New key"
      secret="Key"
      fields={[
        { name: 'name', label: 'Name', hint: 'What it is for.' },
        useRolesField(),
        { name: 'expiresAt', label: 'Expires', hint: 'Left empty, it never does.', input: dateInput },
      ]}
      create={async ({ name, roles, expiresAt }) => {
        const body = { name: name || undefined, roles: lines(roles), expiresAt: expiresAt.trim() || undefined };
        return (await client.admin.keys.create(body, { retries: 0 })).key;
      }}
    />
  );
  const revoke = ({ id, name }: ApiKey) => (
    <ConfirmButton
      label="Revoke"
      question={`Revoke ${name ?? id}?`}
      done="The key has been revoked."
      run={() => client.admin.keys.revoke(id)}
    >
      Whatever uses this key is refused from now on.
    </ConfirmButton>
  );
  return (
    <Page title="API keys" about="Each key acts with its roles, in this workspace only." actions={create}>
      <AdminTable<ApiKey>
        label="API keys"
        read={(paging, options) => client.admin.keys.list(paging, options)}
        empty="No keys yet"
        columns={[
          { header: 'Name', cell: (key) => key.name },
          { header: 'ID', cell: (key) => <code>{key.id}</code> },
          { header: 'Roles', cell: (key) => <Badges texts={key.roles} /> },
          { header: 'Status', cell: ({ status }) => <Badge tone={status === 'active' ? 'good' : ''}>{status}</Badge> },
          { header: 'Expires', cell: (key) => <Time iso={key.expiresAt} /> },
          { header: 'Created', cell: (key) => <Time iso={key.createdAt} /> },
          { header: 'Actions', className: 'actions', cell: (key) => key.status === 'active' && revoke(key) },
        ]}
      />
    </Page>
  );
}
