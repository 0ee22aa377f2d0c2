import type { Workspace } from '@relate-functions/client';
import { FormButton } from '../forms/FormButton';
import { InputError } from '../forms/issues';
import { workspaceRoot } from '../session/addresses';
import { useSession } from '../session/session';
import { Badge } from '../ui/Notice';
import { Page } from '../ui/Page';
import { Time } from '../values/Value';
import { AdminTable } from './AdminTable';
import { SecretButton } from './SecretButton';

export function WorkspacesPage() {
  const { client } = useSession();
  const create = (
    <SecretButton
      label="New workspace"
      secret="Admin key"
      fields={[{ name: 'name', label: 'Name', hint: 'Made of a-z, 0-9 and -.', isRequired: true }]}
      create={async ({ name }) => (await client.admin.workspaces.create(name, { retries: 0 })).adminKey}
    />
  );
  return (
    <Page title="Workspaces" about="Each has records, users and keys of its own." actions={create}>
      <AdminTable<Workspace>
        label="Workspaces"
        read={(paging, options) => client.admin.workspaces.list(paging, options)}
        empty="There is only the default workspace"
        columns={[
          { header: 'Name', cell: ({ name }) => <a href={workspaceRoot(name)}>{name}</a> },
          { header: 'Status', cell: ({ status }) => <Badge tone={status === 'active' ? 'good' : 'warning'}>{status}</Badge> },
          { header: 'Created', cell: (workspace) => <Time iso={workspace.createdAt} /> },
          { header: 'Actions', className: 'actions', cell: ({ name }) => <RemoveButton name={name} /> },
        ]}
      />
    </Page>
  );
}

function RemoveButton({ name }: { name: string }) {
  const { client } = useSession();

  async function remove(typed: string) {
    if (typed !== name) {
      throw new InputError([{ path: 'typed', message: `This is not ${name}.` }]);
    }
    // One call removes only as much as it has time for, so a large workspace takes several.
    for (let isGone = false; !isGone;) {
      isGone = (await client.admin.workspaces.remove(name)).success;
    }
  }

  return (
    <FormButton
      label="Remove"
      title={`Remove ${name}?`}
      className="quiet danger"
      action="Remove"
      isDestructive
      fields={[{ name: 'typed', label: 'Type its name to confirm' }]}
      done="The workspace has been removed."
      onSubmit={({ typed }) => remove(typed)}
    >
      <p>All its records, files, users and keys are deleted. This cannot be undone.</p>
    </FormButton>
  );
}
