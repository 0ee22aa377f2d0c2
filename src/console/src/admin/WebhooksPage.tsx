import { Link } from 'wouter';
import { edited } from '../forms/edited';
import type { FormField } from '../forms/Form';
import { FormButton } from '../forms/FormButton';
import { codeInput, lines } from '../forms/inputs';
import { useSession } from '../session/session';
import { ConfirmButton } from '../ui/actions';
import { Badges } from '../ui/Notice';
import { Page } from '../ui/Page';
import { Time } from '../values/Value';
import { AdminTable } from './AdminTable';
import { SecretButton } from './SecretButton';

export interface Webhook {
  id: string;
  url: string;
  events: string[];
  createdAt: string;
}

const WEBHOOKS = '/admin/webhooks';

const fieldsOf = (webhook?: Webhook): FormField<'url' | 'events'>[] => [
  { name: 'url', label: 'URL', isRequired: true, initial: webhook?.url },
  {
    name: 'events',
    label: 'Events',
    hint: 'One a line: deal.created or deal.*',
    initial: webhook?.events.join('\n'),
    input: codeInput,
  },
];

const toBody = ({ url, events }: Record<'url' | 'events', string>) => ({ url: url.trim(), events: lines(events) });

export function WebhooksPage() {
  const { client } = useSession();
  const create = (
    <SecretButton
      label="New webhook"
      secret="Signing secret"
      fields={fieldsOf()}
      create={async (texts) => (await client.request<{ secret: string }>('POST', WEBHOOKS, { body: toBody(texts) })).secret}
    />
  );
  return (
    <Page title="Webhooks" about="Addresses that changes are posted to." actions={create}>
      <AdminTable<Webhook>
        label="Webhooks"
        route={WEBHOOKS}
        empty="No webhooks yet"
        columns={[
          { header: 'URL', className: 'prose', cell: (webhook) => webhook.url },
          { header: 'Events', className: 'prose', cell: (webhook) => <Badges texts={webhook.events} /> },
          { header: 'Created', cell: (webhook) => <Time iso={webhook.createdAt} /> },
          { header: 'Actions', className: 'actions', cell: (webhook) => <WebhookActions webhook={webhook} /> },
        ]}
      />
    </Page>
  );
}

function WebhookActions({ webhook }: { webhook: Webhook }) {
  const { client } = useSession();
  const route = `${WEBHOOKS}/${webhook.id}`;
  return (
    <>
      <Link href={route}>Deliveries</Link>
      <FormButton
        label="Edit"
        title="Edit the webhook"
        className="quiet"
        fields={fieldsOf(webhook)}
        done="The webhook has been saved."
        onSubmit={(texts, opened) => client.request('PATCH', route, { body: edited(toBody(texts), texts, opened) })}
      />
      <ConfirmButton
        label="Delete"
        question="Delete this webhook?"
        done="The webhook has been deleted."
        run={() => client.request('DELETE', route)}
      >
        {webhook.url} gets nothing more, not even what it is still owed.
      </ConfirmButton>
    </>
  );
}
