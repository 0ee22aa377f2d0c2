import type { ReactNode } from 'react';
import { ErrorNotice } from './Notice';

interface Props<T> {
  query: { data: T | undefined; error: Error | null; refetch: () => unknown };
  children: (data: T) => ReactNode;
}

/** Shows what a query has, or that it is under way, or why it failed. A failed refresh leaves an open form alone. */
export function Loaded<T>({ query: { data, error, refetch }, children }: Props<T>) {
  return (
    <>
      <ErrorNotice error={error} onRetry={() => void refetch()} />
      {data === undefined ? !error && <Loading /> : children(data)}
    </>
  );
}

export function Loading() {
  return (
    <p className="loading" role="status">
      Loading…
    </p>
  );
}
