import type { FailedEvent } from '@relate-functions/client';
import { ActionButton, ConfirmButton } from '../forms/actions';
import { useSession } from '../session/session';
import { Page } from '../ui/Page';
import { Time } from '../values/Value';
import { AdminTable } from './AdminTable';
import { RefreshButton } from './RefreshButton';

export function FailedEventsPage() {
  const { failedEvents } = useSession().client.admin;
  const actions = ({ id }: FailedEvent) => (
    <>
      <ActionButton label="Replay" done="The event will be delivered again." run={() => failedEvents.replay(id)} />
      <ConfirmButton
        label="Discard"
        question="Discard this event?"
        done="The event has been discarded."
        run={() => failedEvents.discard(id)}
      >
        It will never be delivered.
      </ConfirmButton>
    </>
  );
  return (
    <Page
      title="Failed events"
      about="Events that a hook or a webhook still refused on their last try."
      actions={<RefreshButton />}
    >
      <AdminTable<FailedEvent>
        label="Failed events"
        read={(paging, options) => failedEvents.list(paging, options)}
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
