/** A date as the server returns it: in UTC, to the millisecond. Such texts sort in order of time. */
export type IsoDate = `${number}-${number}-${number}T${string}Z`;

/** What a date attribute accepts: a `Date`, ISO 8601 (UTC unless it has an offset) or milliseconds since 1970. */
export type DateInput = Date | string | number;

/** A calendar day such as `2024-03-05`, which is the same in every time zone. */
export type IsoDay = `${number}-${number}-${number}`;

const DAY = String.raw`(\d{4}-\d\d-\d\d)`;
const TIME = String.raw`((?:[01]\d|2[0-3]):\d\d)(?::(\d\d)(?:[.,](\d{1,12}))?)?`;
const ZONE = String.raw`Z|([+-]\d\d)(?::?(\d\d))?`;
const ISO_8601 = new RegExp(`^${DAY}(?:[T ]${TIME}(?: ?(?:${ZONE}))?)?$`, 'i');

/** The date as the server would store it, or undefined if the server would refuse it. */
export function toIsoDate(value: unknown): IsoDate | undefined {
  const isInstant = value instanceof Date || Number.isInteger(value);
  const date = new Date(typeof value === 'string' ? millisecondsOf(value) : isInstant ? Number(value) : NaN);
  const year = date.getUTCFullYear();
  return year >= 1 && year <= 9999 ? (date.toISOString() as IsoDate) : undefined;
}

/** The day, or undefined if it has a time or is not in the calendar. */
export function toIsoDay(value: unknown): IsoDay | undefined {
  return typeof value === 'string' && toIsoDate(value)?.slice(0, 10) === value ? (value as IsoDay) : undefined;
}

export function now(): IsoDate {
  return new Date().toISOString() as IsoDate;
}

/** `Date.parse` alone would read a time with no offset as local, and 30 February as a day in March. */
function millisecondsOf(text: string): number {
  const [, day, time = '00:00', seconds = '00', fraction = '', hours = '+00', minutes = '00'] = ISO_8601.exec(text) ?? [];
  if (day === undefined || new Date(`${day}T00:00:00Z`).getUTCDate() !== Number(day.slice(-2))) {
    return NaN;
  }
  return Date.parse(`${day}T${time}:${seconds}.${fraction.padEnd(3, '0').slice(0, 3)}${hours}:${minutes}`);
}
