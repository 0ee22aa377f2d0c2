import { dateInput, lines } from '../forms/inputs';
import { useSession } from '../session/session';
import { ConfirmButton } from '../ui/actions';
import { Badge, Badges } from '../ui/Notice';
import { Page } from '../ui/Page';
import { Time } from '../values/Value';
import { AdminTable } from './AdminTable';
import { useRolesField } from './roles';
import { SecretButton } from './SecretButton';

interface Key {
  id: string;
  name?: string;
  roles: string[];
  status: 'active' | 'expired' | 'revoked';
  expiresAt?: string;
  createdAt: string;
}

const KEYS = '/admin/keys';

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
        return (await client.request<{ key?: string }>('POST', KEYS, { body, retries: 0 })).key;
      }}
    />
  );
  const revoke = ({ id, name }: Key) => (
    <ConfirmButton
      label="Revoke"
      question={`Revoke ${name ?? id}?`}
      done="The key has been revoked."
      run={() => client.request('DELETE', `${KEYS}/${id}`)}
    >
      Whatever uses this key is refused from now on.
    </ConfirmButton>
  );
  return (
    <Page title="API keys" about="Each key acts with its roles, in this workspace only." actions={create}>
      <AdminTable<Key>
        label="API keys"
        route={KEYS}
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
