import { RelateError } from '@relate-functions/client';
import { MutationCache, QueryCache, QueryClient } from '@tanstack/react-query';

export const CALLER = ['caller'];

export const queries: QueryClient = new QueryClient({
  // The client retries by itself, and says so when the server cannot be reached.
  defaultOptions: { queries: { retry: false, networkMode: 'always' }, mutations: { networkMode: 'always' } },
  queryCache: new QueryCache({ onError: (error, query) => query.queryKey[0] !== CALLER[0] && recheckCaller(error) }),
  mutationCache: new MutationCache({ onError: (error) => recheckCaller(error) }),
});

/** Reads again all that is on the screen. A write can reach any object, through a cascade or a hook. */
export function refresh(): void {
  void queries.invalidateQueries({ predicate: ({ queryKey }) => queryKey[0] !== 'methods' });
}

function recheckCaller(error: unknown): void {
  if (error instanceof RelateError && error.status === 401) {
    void queries.invalidateQueries({ queryKey: CALLER }, { cancelRefetch: false });
  }
}
