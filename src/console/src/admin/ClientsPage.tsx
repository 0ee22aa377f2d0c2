import type { OAuthClient, OAuthClientInput } from '@relate-functions/client';
import { ConfirmButton } from '../forms/actions';
import { edited } from '../forms/edited';
import type { FormField } from '../forms/Form';
import { FormButton } from '../forms/FormButton';
import { choicesInput, codeInput, lines, selectInput } from '../forms/inputs';
import { useSession } from '../session/session';
import { Badges } from '../ui/Notice';
import { Page } from '../ui/Page';
import { AdminTable } from './AdminTable';
import { useRolesField } from './roles';
import { SecretButton } from './SecretButton';

type Name = Exclude<keyof OAuthClientInput, 'type'>;

const GRANTS = choicesInput(['authorization_code', 'refresh_token', 'device_code', 'client_credentials']);
const CONSENT = selectInput([
  ['false', 'Ask each user'],
  ['true', 'Do not ask'],
]);

const TYPE: FormField<'type'> = {
  name: 'type',
  label: 'Type',
  initial: 'confidential',
  input: selectInput([
    ['confidential', 'Confidential: it can keep a secret'],
    ['public', 'Public: it runs on the user’s device'],
  ]),
};

export function ClientsPage() {
  const { client } = useSession();
  const create = (
    <SecretButton
      label="New client"
      secret="Client secret"
      fields={useFields().toSpliced(1, 0, TYPE)}
      create={async (texts) => {
        const body = { ...toBody(texts), type: texts.type as OAuthClient['type'] };
        return (await client.admin.clients.create(body, { retries: 0 })).secret;
      }}
    />
  );
  return (
    <Page title="OAuth clients" about="Applications that may ask for tokens." actions={create}>
      <AdminTable<OAuthClient>
        label="OAuth clients"
        read={(paging, options) => client.admin.clients.list(paging, options)}
        empty="No clients yet"
        columns={[
          { header: 'Name', cell: (row) => row.name },
          { header: 'Client ID', cell: (row) => <code>{row.id}</code> },
          { header: 'Type', cell: (row) => row.type },
          { header: 'Grants', className: 'prose', cell: (row) => <Badges texts={row.grantTypes} /> },
          { header: 'Scopes', className: 'prose', cell: (row) => <Badges texts={row.scopes} /> },
          { header: 'Actions', className: 'actions', cell: (row) => <ClientActions known={row} /> },
        ]}
      />
    </Page>
  );
}

function ClientActions({ known }: { known: OAuthClient }) {
  const { clients } = useSession().client.admin;
  const renew = async () => (await clients.renewSecret(known.id, { retries: 0 })).secret;
  return (
    <>
      <FormButton<Name>
        label="Edit"
        title={`Edit ${known.name}`}
        className="quiet"
        fields={useFields(known) as FormField<Name>[]}
        done="The client has been saved."
        onSubmit={(texts, opened) => clients.update(known.id, edited(toBody(texts), texts, opened))}
      />
      {known.type === 'confidential' && (
        <SecretButton label="New secret" className="quiet" secret="Client secret" action="Replace" fields={[]} create={renew}>
          <p>The present secret of {known.name} stops working.</p>
        </SecretButton>
      )}
      <ConfirmButton
        label="Delete"
        question={`Delete ${known.name}?`}
        done="The client has been deleted."
        run={() => clients.delete(known.id)}
      >
        It can get no more tokens.
      </ConfirmButton>
    </>
  );
}

function useFields(known?: OAuthClient): FormField<Name | 'type'>[] {
  const { grantTypes = ['authorization_code', 'refresh_token'], redirectUris = [], scopes = [], roles = [] } = known ?? {};
  return [
    { name: 'name', label: 'Name', isRequired: true, initial: known?.name },
    { name: 'grantTypes', label: 'Grants', initial: grantTypes.join('\n'), input: GRANTS },
    { name: 'redirectUris', label: 'Redirect URIs', hint: 'One a line.', initial: redirectUris.join('\n'), input: codeInput },
    {
      name: 'scopes',
      label: 'Scopes',
      hint: 'The most it may ask for, one a line: deal.read or *',
      initial: scopes.join('\n'),
      input: codeInput,
    },
    { ...useRolesField(), hint: 'What it acts with under client_credentials.', initial: roles.join('\n') },
    { name: 'skipConsent', label: 'Consent', initial: String(known?.skipConsent ?? false), input: CONSENT },
  ];
}

function toBody({ name, grantTypes, redirectUris, scopes, roles, skipConsent }: Record<Name, string>) {
  return {
    name,
    grantTypes: lines(grantTypes) as OAuthClient['grantTypes'],
    redirectUris: lines(redirectUris),
    scopes: lines(scopes),
    roles: lines(roles),
    skipConsent: skipConsent === 'true',
  };
}
