import type { AnyRecord, Page } from '@relate-functions/client';
import { useQuery } from '@tanstack/react-query';
import { useHistoryState } from 'wouter/use-browser-location';
import type { ObjectModel } from '../model/object-model';
import { useParameters } from '../ui/parameters';
import type { View } from './view';

interface Props {
  object: ObjectModel;
  view: View;
  /** Missing while the page is on its way. */
  page: Page<AnyRecord> | undefined;
}

/** A cursor leads only forward, so the cursors of earlier pages are kept in the browser's history state, for Previous. */
export function Pager({ object, view: { cursor, list, matching }, page }: Props) {
  const [, change] = useParameters();
  const trail = useHistoryState<{ trail?: string[] } | null>()?.trail ?? [];
  const isWhole = page !== undefined && !cursor && !page.nextCursor;
  const { filter, search } = matching;
  // The count is a separate request, so the page still shows if counting is slow or passes the scan limit.
  const { data: counted } = useQuery({
    queryKey: ['records', object.name, 'count', list, matching],
    queryFn: ({ signal }) =>
      list ? object.client.lists.count(list, filter, { search, signal }) : object.records.count(filter, { search, signal }),
    enabled: page !== undefined && !isWhole,
    staleTime: 60_000,
  });
  const total = isWhole ? page.records.length : counted;
  const back = () => cursor && change({ cursor: trail.at(-1) }, { state: { trail: trail.slice(0, -1) } });
  const forth = () => page?.nextCursor && change({ cursor: page.nextCursor }, { state: { trail: [...trail, cursor ?? ''] } });

  return total === 0 && !cursor ? null : (
    <nav className="toolbar" aria-label="Pages">
      <span className="muted" role="status">
        {total !== undefined && object.counted(total)}
      </span>
      {!isWhole && (
        <div className="row">
          {(!cursor || trail[0] === '') && <span className="muted">Page {trail.length + 1}</span>}
          <button aria-disabled={!cursor} onClick={back}>
            {cursor && trail.length === 0 ? 'First' : 'Previous'}
          </button>
          <button aria-disabled={!page?.nextCursor} onClick={forth}>
            Next
          </button>
        </div>
      )}
    </nav>
  );
}
