import { toIsoDay } from '../values/dates.js';

const HOUR = 3_600_000;

/** Tests whether an ISO date falls on a calendar day in a time zone. Undefined unless `text` is like `2024-03-10`. */
export function onDay(text: unknown, timeZone?: string): ((instant: string) => boolean) | undefined {
  const day = toIsoDay(text);
  if (day === undefined) {
    return undefined;
  }
  if (timeZone === undefined) {
    return (instant) => instant.startsWith(day);
  }
  // No zone is a whole day from UTC, so among the instants near the day, the local weekday tells which are on it.
  const noon = Date.parse(`${day}T12:00:00Z`);
  const weekday = new Intl.DateTimeFormat('en', { weekday: 'long', timeZone: 'UTC' }).format(noon);
  const local = new Intl.DateTimeFormat('en', { weekday: 'long', timeZone });
  return (instant) => Math.abs(Date.parse(instant) - noon) < 36 * HOUR && local.format(Date.parse(instant)) === weekday;
}
