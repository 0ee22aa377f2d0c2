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
  /** Words that must all occur in the record's text. */
  search?: string;
  /** The default is `createdAt`. Ties are broken newest first. */
  orderBy?: FieldName<R>;
  /** The default is `desc`. Missing values come first in `asc`. */
  order?: 'asc' | 'desc';
  limit?: number;
  offset?: number;
}
