import { useSession } from '../session/session';
import { ActionButton, ConfirmButton } from '../ui/actions';
import { Page } from '../ui/Page';
import { Time } from '../values/Value';
import { AdminTable } from './AdminTable';
import { RefreshButton } from './RefreshButton';

interface FailedEvent {
  id: string;
  error: string;
  failedAt: string;
  attempts: number;
  type?: string;
  subject?: string;
  subscriber?: string;
}

const FAILED = '/admin/events/failed';

export function FailedEventsPage() {
  const { client } = useSession();
  const actions = ({ id }: FailedEvent) => {
    const route = `${FAILED}/${encodeURIComponent(id)}`;
    return (
      <>
        <ActionButton
          label="Replay"
          done="The event will be delivered again."
          run={() => client.request('POST', `${route}/replay`)}
        />
        <ConfirmButton
          label="Discard"
          question="Discard this event?"
          done="The event has been discarded."
          run={() => client.request('DELETE', route)}
        >
          It will never be delivered.
        </ConfirmButton>
      </>
    );
  };
  return (
    <Page
      title="Failed events"
      about="Events that a hook or a webhook still refused on their last try."
      actions={<RefreshButton />}
    >
      <AdminTable<FailedEvent>
        label="Failed events"
        route={FAILED}
        empty="No failed events"
        columns={[
          { header: 'Failed', cell: (event) => <Time iso={event.failedAt} /> },
          {
            header: 'Event',
            className: 'prose',
            cell: (event) => (
              <>
                {event.type}
                <p className="code muted">{event.subject}</p>
              </>
            ),
          },
          { header: 'Subscriber', className: 'prose', cell: (event) => event.subscriber },
          { header: 'Tries', className: 'number', cell: (event) => event.attempts },
          { header: 'Error', className: 'prose', cell: (event) => event.error },
          { header: 'Actions', className: 'actions', cell: actions },
        ]}
      />
    </Page>
  );
}
