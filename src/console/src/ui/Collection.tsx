import type { Page, QueryParameters } from '@relate-functions/client';
import { useInfiniteQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useSession } from '../session/session';
import { Loaded } from './Loaded';
import { Empty } from './Notice';

interface Props<T> {
  /** A route that pages by cursor. */
  route: string;
  query?: QueryParameters;
  /** The first part of its query key, by which live updates find it. */
  topic?: string;
  empty: string;
  children: (rows: T[]) => ReactNode;
}

const PAGE_SIZE = 50;

/** Reads one of the API's collections, a page at a time. */
export function Collection<T>({ route, query, topic = 'collection', empty, children }: Props<T>) {
  const { client } = useSession();
  const pages = useInfiniteQuery({
    queryKey: [topic, route, query],
    queryFn: ({ pageParam: cursor, signal }) =>
      client.request<Page<T>>('GET', route, { query: { ...query, cursor, limit: PAGE_SIZE }, signal }),
    initialPageParam: '',
    getNextPageParam: (page) => page.nextCursor,
    select: (data) => data.pages.flatMap((page) => page.records),
  });
  return (
    <>
      <Loaded query={pages}>{(rows) => (rows.length === 0 ? <Empty title={empty} /> : children(rows))}</Loaded>
      {pages.hasNextPage && (
        <div className="row">
          <button onClick={() => void pages.fetchNextPage({ cancelRefetch: false })}>Show more</button>
        </div>
      )}
    </>
  );
}
