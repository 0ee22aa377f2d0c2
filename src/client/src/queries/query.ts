import type { DateInput, IsoDate } from '../values/dates.js';
import type { NumberInput, Numeric } from '../values/exact-number.js';

export type FieldName<R> = keyof R & string;

type Operand<T> = unknown extends T
  ? unknown
  : [NonNullable<T>] extends [IsoDate]
    ? DateInput
    : [NonNullable<T>] extends [Numeric]
      ? NumberInput
      : NonNullable<T>;

/** Conditions on one field, all of which must hold. Null stands for a missing value. */
export interface Operators<T> {
  eq?: T | null;
  ne?: T | null;
  gt?: T;
  gte?: T;
  lt?: T;
  lte?: T;
  in?: readonly (T | null)[];
  /** Ignores case. `%` is any text, `_` is one character, and `\` escapes them. */
  like?: string;
  null?: boolean;
  /** For a date: a whole day such as `2024-03-10`, in the query's `timeZone`. */
  on?: Date extends T ? string : never;
}

/** Conditions that must all hold. A bare value means `eq`, and an undefined one is no condition. */
export type Filter<R> = { [K in keyof R]?: Operand<R[K]> | null | Operators<Operand<R[K]>> } & {
  $and?: readonly Filter<R>[];
  $or?: readonly Filter<R>[];
  $not?: Filter<R>;
};

/** A query that the server and a replica answer alike. */
export interface Query<R> {
  filter?: Filter<R>;
  /** Words that must all occur in the record's text, whatever their case and accents. */
  search?: string;
  /** Where the days of `on` begin and end: an IANA name such as `Europe/Oslo`. The default is UTC. */
  timeZone?: string;
  /** The default is `createdAt`. Ties are broken newest first. */
  orderBy?: FieldName<R>;
  /** The default is `desc`. Missing values come first in `asc`. */
  order?: 'asc' | 'desc';
  limit?: number;
  offset?: number;
}
