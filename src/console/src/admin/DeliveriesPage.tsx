import { useQuery } from '@tanstack/react-query';
import { Link } from 'wouter';
import { useSession } from '../session/session';
import { Collection } from '../ui/Collection';
import { Badge } from '../ui/Notice';
import { Page } from '../ui/Page';
import { Table, type Column } from '../ui/Table';
import { Time } from '../values/Value';
import { RefreshButton } from './RefreshButton';
import type { Webhook } from './WebhooksPage';

interface Delivery {
  eventId: string;
  type: string;
  attempt: number;
  at: string;
  milliseconds: number;
  status?: number;
  error?: string;
}

const COLUMNS: Column<Delivery>[] = [
  { header: 'When', cell: (delivery) => <Time iso={delivery.at} /> },
  { header: 'Event', cell: (delivery) => delivery.type },
  { header: 'Answer', cell: ({ status }) => <Badge tone={status && status < 300 ? 'good' : 'bad'}>{status ?? 'none'}</Badge> },
  { header: 'Try', className: 'number', cell: (delivery) => delivery.attempt },
  { header: 'Took', className: 'number', cell: (delivery) => `${delivery.milliseconds} ms` },
  { header: 'Error', className: 'prose', cell: (delivery) => delivery.error },
  { header: 'Event ID', cell: (delivery) => <code>{delivery.eventId}</code> },
];

export function DeliveriesPage({ id }: { id: string }) {
  const { client } = useSession();
  const route = `/admin/webhooks/${encodeURIComponent(id)}`;
  const { data: webhook } = useQuery({
    queryKey: [route],
    queryFn: ({ signal }) => client.request<Webhook>('GET', route, { signal }),
  });
  return (
    <>
      <nav aria-label="Breadcrumb" className="breadcrumb">
        <Link href="/admin/webhooks">Webhooks</Link>
      </nav>
      <Page title="Deliveries" about={webhook?.url} actions={<RefreshButton />}>
        <Collection<Delivery> route={`${route}/deliveries`} empty="Nothing has been sent yet">
          {(rows) => <Table label="Deliveries" columns={COLUMNS} rows={rows} />}
        </Collection>
      </Page>
    </>
  );
}
