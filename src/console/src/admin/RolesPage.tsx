import { stringifyJson, type Role } from '@relate-functions/client';
import { ConfirmButton } from '../forms/actions';
import type { FormField } from '../forms/Form';
import { FormButton } from '../forms/FormButton';
import { codeInput, lines } from '../forms/inputs';
import { InputError } from '../forms/issues';
import { useSession } from '../session/session';
import { Loaded } from '../ui/Loaded';
import { Badges } from '../ui/Notice';
import { Page } from '../ui/Page';
import { Table, type Column } from '../ui/Table';
import { fromText } from '../values/text';
import { useRoles } from './roles';

const permissionsOf = (role?: Role) =>
  (role?.permissions ?? []).map((each) => (typeof each === 'string' ? each : stringifyJson(each)));

const COLUMNS: Column<Role>[] = [
  {
    header: 'Role',
    className: 'prose',
    cell: ({ name, description, fault }) => (
      <>
        <strong>{name}</strong>
        {description && <p className="muted">{description}</p>}
        {fault && <p className="fault">{fault}</p>}
      </>
    ),
  },
  { header: 'Permissions', className: 'prose', cell: (role) => <Badges texts={permissionsOf(role)} /> },
  { header: 'Hidden fields', className: 'prose', cell: (role) => <Badges texts={role.hidden ?? []} /> },
  { header: 'Defined in', cell: (role) => (role.source === 'schema' ? 'The schema' : 'This workspace') },
  { header: 'Actions', className: 'actions', cell: (role) => role.source === 'workspace' && <RoleActions role={role} /> },
];

export function RolesPage() {
  return (
    <Page title="Roles" about="What users and keys may do. Those of the schema are changed there." actions={<RoleButton />}>
      <Loaded query={useRoles()}>
        {(roles) => <Table label="Roles" columns={COLUMNS} rows={roles} keyOf={(role) => role.name} />}
      </Loaded>
    </Page>
  );
}

function RoleActions({ role }: { role: Role }) {
  const { client } = useSession();
  const remove = () => client.admin.roles.delete(role.name);
  return (
    <>
      <RoleButton role={role} />
      <ConfirmButton label="Delete" question={`Delete the role ${role.name}?`} done="The role has been deleted." run={remove}>
        Only a role that nobody holds can be deleted.
      </ConfirmButton>
    </>
  );
}

type Name = 'name' | 'description' | 'permissions' | 'hidden';

function RoleButton({ role }: { role?: Role }) {
  const { client } = useSession();
  const taken = useRoles().data?.map(({ name }) => name);
  const fields: FormField<Name>[] = [
    { name: 'name', label: 'Name', isRequired: true },
    { name: 'description', label: 'Description', initial: role?.description },
    {
      name: 'permissions',
      label: 'Permissions',
      hint: 'One a line: deal.read, deal.*:own or {"allow":"deal.read","where":{"stage":"won"}}',
      initial: permissionsOf(role).join('\n'),
      input: codeInput,
    },
    {
      name: 'hidden',
      label: 'Hidden fields',
      hint: 'One a line: deal.margin',
      initial: role?.hidden?.join('\n'),
      input: codeInput,
    },
  ];

  function save(texts: Record<Name, string>) {
    const name = role?.name ?? texts.name.trim();
    // Saving under a name that is taken would replace that role with no warning.
    if (!role && (name === '' || taken?.includes(name))) {
      throw new InputError([{ path: 'name', message: 'Give it a name that no role has yet.' }]);
    }
    const read = (line: string) => fromText({ name: 'permissions', type: line.startsWith('{') ? 'json' : 'text' }, line);
    return client.admin.roles.put(name, {
      permissions: lines(texts.permissions).map(read) as Role['permissions'],
      hidden: lines(texts.hidden),
      description: texts.description || undefined,
    });
  }

  return (
    <FormButton
      label={role ? 'Edit' : 'New role'}
      title={role && `Edit the role ${role.name}`}
      className={role ? 'quiet' : 'primary'}
      fields={role ? fields.slice(1) : fields}
      done="The role has been saved."
      onSubmit={save}
    />
  );
}
