import { useMemo } from 'react';
import { navigate, useSearch } from 'wouter/use-browser-location';

export type Changes = Record<string, string | readonly string[] | undefined>;

/** The query string, and a way to change some of it. The router's own hook would decode a `%` twice. */
export function useParameters() {
  const search = useSearch();
  const parameters = useMemo(() => new URLSearchParams(search), [search]);
  return [parameters, changeParameters] as const;
}

/** The parameters with the changes, as the end of an address. An empty value removes its parameter. */
export function toSearch(changes: Changes, from = ''): string {
  const parameters = new URLSearchParams(from);
  for (const [name, values] of Object.entries(changes)) {
    parameters.delete(name);
    [values ?? []].flat().forEach((value) => value !== '' && parameters.append(name, value));
  }
  return parameters.size === 0 ? '' : `?${parameters}`;
}

function changeParameters(changes: Changes, options?: { replace?: boolean; state?: unknown }): void {
  navigate(location.pathname + toSearch(changes, location.search), options);
}
