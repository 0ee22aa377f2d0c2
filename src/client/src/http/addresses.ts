import type { NumberInput } from '../values/exact-number.js';

/** Query parameters. Undefined ones are left out, and a list is joined with commas. */
export type QueryParameters = Record<string, string | boolean | NumberInput | Date | readonly string[] | undefined>;

/** Joins segments into a path, escaping each, so that no id can reach another route. */
export function path(...segments: string[]): string {
  // A URL treats "." and ".." as steps between folders even when they are escaped, so they cannot be sent as ids.
  const unusable = segments.find((segment) => /^\.{0,2}$/.test(segment));
  if (unusable !== undefined) {
    throw new RangeError(`"${unusable}" cannot be an id or a name in a path.`);
  }
  return segments.map((segment) => `/${encodeURIComponent(segment)}`).join('');
}

export function withQuery(url: string, query: QueryParameters = {}): string {
  const pairs = Object.entries(query)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) =>
      [name, value instanceof Date ? value.toISOString() : String(value)].map(encodeURIComponent).join('='),
    );
  return pairs.length === 0 ? url : `${url}${url.includes('?') ? '&' : '?'}${pairs.join('&')}`;
}
