import type { Webhook } from '@relate-functions/client';
import { Link } from 'wouter';
import { ActionButton, ConfirmButton } from '../forms/actions';
import { edited } from '../forms/edited';
import type { FormField } from '../forms/Form';
import { FormButton } from '../forms/FormButton';
import { codeInput, lines } from '../forms/inputs';
import { useSession } from '../session/session';
import { Badge, Badges } from '../ui/Notice';
import { Page } from '../ui/Page';
import { Time } from '../values/Value';
import { AdminTable } from './AdminTable';
import { SecretButton } from './SecretButton';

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
      create={async (texts) => (await client.admin.webhooks.create(toBody(texts))).secret}
    />
  );
  return (
    <Page title="Webhooks" about="Addresses that changes are posted to." actions={create}>
      <AdminTable<Webhook>
        label="Webhooks"
        read={(paging, options) => client.admin.webhooks.list(paging, options)}
        empty="No webhooks yet"
        columns={[
          { header: 'URL', className: 'prose', cell: (webhook) => webhook.url },
          { header: 'Events', className: 'prose', cell: (webhook) => <Badges texts={webhook.events} /> },
          { header: 'Status', className: 'prose', cell: (webhook) => <WebhookStatus webhook={webhook} /> },
          { header: 'Created', cell: (webhook) => <Time iso={webhook.createdAt} /> },
          { header: 'Actions', className: 'actions', cell: (webhook) => <WebhookActions webhook={webhook} /> },
        ]}
      />
    </Page>
  );
}

const TONES = { active: 'good', waiting: 'warning', paused: 'bad' } as const;

function WebhookStatus({ webhook: { status, pausedAt, waitingUntil, lastError } }: { webhook: Webhook }) {
  const time = pausedAt ?? waitingUntil;
  return (
    <>
      <Badge tone={TONES[status]}>{status}</Badge>
      {time && (
        <>
          {pausedAt ? ' since ' : ' until '}
          <Time iso={time} />
        </>
      )}
      {lastError && <div>{lastError}</div>}
    </>
  );
}

function WebhookActions({ webhook }: { webhook: Webhook }) {
  const { webhooks } = useSession().client.admin;
  return (
    <>
      {webhook.status !== 'active' && (
        <ActionButton label="Resume" done="The held events will be sent." run={() => webhooks.resume(webhook.id)} />
      )}
      <Link href={`/admin/webhooks/${webhook.id}`}>Deliveries</Link>
      <FormButton
        label="Edit"
        title="Edit the webhook"
        className="quiet"
        fields={fieldsOf(webhook)}
        done="The webhook has been saved."
        onSubmit={(texts, opened) => webhooks.update(webhook.id, edited(toBody(texts), texts, opened))}
      />
      <ConfirmButton
        label="Delete"
        question="Delete this webhook?"
        done="The webhook has been deleted."
        run={() => webhooks.delete(webhook.id)}
      >
        {webhook.url} gets nothing more, not even what it is still owed.
      </ConfirmButton>
    </>
  );
}
