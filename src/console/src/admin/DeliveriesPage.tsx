import type { WebhookDelivery } from '@relate-functions/client';
import { useQuery } from '@tanstack/react-query';
import { Link } from 'wouter';
import { useSession } from '../session/session';
import { Collection } from '../ui/Collection';
import { Badge } from '../ui/Notice';
import { Page } from '../ui/Page';
import { Table, type Column } from '../ui/Table';
import { Time } from '../values/Value';
import { RefreshButton } from './RefreshButton';

const COLUMNS: Column<WebhookDelivery>[] = [
  { header: 'When', cell: (delivery) => <Time iso={delivery.at} /> },
  { header: 'Event', cell: (delivery) => delivery.type },
  { header: 'Answer', cell: ({ status }) => <Badge tone={status && status < 300 ? 'good' : 'bad'}>{status ?? 'none'}</Badge> },
  { header: 'Try', className: 'number', cell: (delivery) => delivery.attempt },
  { header: 'Took', className: 'number', cell: (delivery) => `${delivery.milliseconds} ms` },
  { header: 'Error', className: 'prose', cell: (delivery) => delivery.error },
  { header: 'Event ID', cell: (delivery) => <code>{delivery.eventId}</code> },
];

export function DeliveriesPage({ id }: { id: string }) {
  const { webhooks } = useSession().client.admin;
  const { data: webhook } = useQuery({ queryKey: ['webhook', id], queryFn: ({ signal }) => webhooks.get(id, { signal }) });
  return (
    <>
      <nav aria-label="Breadcrumb" className="breadcrumb">
        <Link href="/admin/webhooks">Webhooks</Link>
      </nav>
      <Page title="Deliveries" about={webhook?.url} actions={<RefreshButton />}>
        <Collection
          queryKey={['deliveries', id]}
          read={(paging, options) => webhooks.deliveries(id, paging, options)}
          empty="Nothing has been sent yet"
        >
          {(rows) => <Table label="Deliveries" columns={COLUMNS} rows={rows} />}
        </Collection>
      </Page>
    </>
  );
}
