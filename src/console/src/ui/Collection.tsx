import type { CallOptions, Page, Paging } from '@relate-functions/client';
import { useInfiniteQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Loaded } from './Loaded';
import { Empty } from './Notice';

export type ReadPage<T> = (paging: Paging, options: CallOptions) => Promise<Page<T>>;

interface Props<T> {
  /** Names the rows in the cache. Live updates read them again by its first part, such as `relationships`. */
  queryKey: string[];
  read: ReadPage<T>;
  empty: string;
  children: (rows: T[]) => ReactNode;
}

const PAGE_SIZE = 50;

/** Reads one of the API's collections, a page at a time. */
export function Collection<T>({ queryKey, read, empty, children }: Props<T>) {
  const pages = useInfiniteQuery({
    queryKey,
    queryFn: ({ pageParam: cursor, signal }) => read({ cursor, limit: PAGE_SIZE }, { signal }),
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
