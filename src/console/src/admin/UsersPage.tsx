import type { User } from '@relate-functions/client';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { FormButton } from '../forms/FormButton';
import { lines } from '../forms/inputs';
import { counted } from '../model/words';
import { useSession } from '../session/session';
import { Loaded } from '../ui/Loaded';
import { Badge, Badges, Empty } from '../ui/Notice';
import { Page } from '../ui/Page';
import { useParameters } from '../ui/parameters';
import { SearchBox } from '../ui/SearchBox';
import { Options } from '../ui/Select';
import { Table, type Column } from '../ui/Table';
import { Time } from '../values/Value';
import { useRolesField } from './roles';
import { UserActions } from './UserActions';

const PAGE_SIZE = 50;

const COLUMNS: Column<User>[] = [
  { header: 'Name', cell: (user) => <bdi>{user.name ?? user.id}</bdi> },
  { header: 'Email', cell: (user) => user.email ?? (user.kind === 'user' ? '' : <Badge>{user.kind}</Badge>) },
  { header: 'Roles', cell: (user) => <Badges texts={[...user.roles, ...user.groupRoles.map((role) => `${role} (group)`)]} /> },
  { header: 'Status', cell: ({ status }) => <Badge tone={status === 'active' ? 'good' : 'bad'}>{status}</Badge> },
  { header: 'Added', cell: (user) => <Time iso={user.createdAt} /> },
  { header: 'Actions', className: 'actions', cell: (user) => <UserActions user={user} /> },
];

export function UsersPage() {
  const { client } = useSession();
  const [parameters, change] = useParameters();
  const [email, status] = ['email', 'status'].map((name) => parameters.get(name) ?? undefined);
  const offset = Number(parameters.get('offset')) || 0;
  const query = { email, status: status as User['status'] | undefined, offset, limit: PAGE_SIZE };
  const page = useQuery({
    queryKey: ['users', query],
    queryFn: ({ signal }) => client.admin.users.list(query, { signal }),
    placeholderData: keepPreviousData,
  });
  const go = (to: number) => change({ offset: to > 0 ? String(to) : '' });

  return (
    <Page title="Users" about="The people and applications that can sign in to this workspace." actions={<NewUserButton />}>
      <div className="row">
        <SearchBox
          label="Exact email address"
          value={email ?? ''}
          onSearch={(text) => change({ email: text.trim(), offset: '' })}
        />
        <select aria-label="Status" value={status ?? ''} onChange={(event) => change({ status: event.target.value, offset: '' })}>
          <Options
            options={[
              ['', 'Any status'],
              ['active', 'Active'],
              ['banned', 'Banned'],
            ]}
          />
        </select>
      </div>
      <Loaded query={page}>
        {({ users, total }) => (
          <>
            {users.length === 0 ? (
              <Empty title="No users" />
            ) : (
              <Table label="Users" columns={COLUMNS} rows={users} keyOf={(user) => user.id} />
            )}
            <div className="toolbar">
              <span className="muted">{total > 0 && counted(total, 'user')}</span>
              <div className="row">
                {offset > 0 && <button onClick={() => go(offset - PAGE_SIZE)}>Previous</button>}
                {offset + users.length < total && <button onClick={() => go(offset + users.length)}>Next</button>}
              </div>
            </div>
          </>
        )}
      </Loaded>
    </Page>
  );
}

function NewUserButton() {
  const { client, methods } = useSession();
  const entra = { name: 'entraObjectId', label: 'Entra object ID', hint: 'Links the user to an Entra sign-in.' } as const;
  return (
    <FormButton<'name' | 'email' | 'roles' | 'entraObjectId'>
      label="New user"
      className="primary"
      action="Create"
      done="The user has been added."
      fields={[
        { name: 'name', label: 'Name' },
        { name: 'email', label: 'Email' },
        ...(methods.methods.entra ? [entra] : []),
        { ...useRolesField(), hint: 'With none, the user gets the default role.' },
      ]}
      onSubmit={({ roles, ...profile }) => {
        const given = Object.fromEntries(Object.entries(profile).filter(([, text]) => text !== ''));
        return client.admin.users.create({ ...given, roles: roles ? lines(roles) : undefined });
      }}
    />
  );
}
