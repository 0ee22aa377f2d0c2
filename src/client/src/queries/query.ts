import type { Attributes, FileInput } from '../schema.js';
import type { DateInput, IsoDate, IsoDay } from '../values/dates.js';
import type { NumberInput, Numeric } from '../values/exact-number.js';
import type { End, EndOf, FilterPath, SortKey } from './paths.js';

export type FieldName<R> = keyof R & string;

type Operand<T> = unknown extends T
  ? unknown
  : [NonNullable<T>] extends [IsoDate]
    ? DateInput
    : [NonNullable<T>] extends [Numeric]
      ? NumberInput
      : [NonNullable<T>] extends [IsoDay | FileInput]
        ? string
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

/** Conditions on an attribute that has `many` values, all of which must hold. */
export interface ManyOperators<T> {
  has?: T;
  hasAny?: readonly T[];
  hasAll?: readonly T[];
  null?: boolean;
}

/** Conditions on the records that a relation leads to. `every` holds where there are none. */
export interface Quantifiers<R, X> {
  some?: Filter<R, X>;
  none?: Filter<R, X>;
  every?: Filter<R, X>;
}

type Condition<T> = unknown extends T
  ? unknown
  : [NonNullable<T>] extends [readonly (infer Value)[]]
    ? ManyOperators<Operand<Value>>
    : Operand<T> | null | Operators<Operand<T>>;

type QuantifiersOn<X, H> = X extends unknown
  ? H extends keyof X
    ? X[H] extends { record: infer R; relations: infer Y }
      ? Quantifiers<R, Y>
      : never
    : never
  : never;

type ConditionOn<R, K> = R extends unknown ? (K extends keyof R ? Condition<R[K]> : never) : never;

type TermAt<T> = T extends End<infer R, infer X, infer Name> ? ConditionOn<R, Name> | QuantifiersOn<X, Name> : never;

/** The paths that are too long to list, which are left for the server to check. */
type LongPaths<X> = { [Path in `${keyof X & string}.${string}.${string}.${string}`]?: unknown };

/** The choice of `object` lets an interface be a filter, since an interface cannot match a pattern of keys. */
type RelationTerms<R, X> = string extends keyof X
  ? unknown
  : { [Path in FilterPath<R, X>]?: TermAt<EndOf<R, X, Path>> } & (object | LongPaths<X>);

/**
 * Conditions that must all hold. A bare value means `eq`, and an undefined one is no condition. Given the relations `X`, it
 * also takes paths such as `'project.name'`, and `some`, `none` and `every` on a relation.
 */
export type Filter<R, X = Attributes> = { [K in keyof R]?: Condition<R[K]> | QuantifiersOn<X, K> } & {
  $and?: readonly Filter<R, X>[];
  $or?: readonly Filter<R, X>[];
  $not?: Filter<R, X>;
} & RelationTerms<R, X>;

/** A query that the server and a replica answer alike. */
export interface Query<R, X = Attributes> {
  filter?: Filter<R, X>;
  /** Words that must all occur in the record's text, whatever their case and accents. */
  search?: string;
  /** Where the days of `on` begin and end: an IANA name such as `Europe/Oslo`. The default is UTC. */
  timeZone?: string;
  /** The default is `createdAt`. Ties are broken newest first. */
  orderBy?: FieldName<R>;
  /** The default is `desc`. Missing values come first in `asc`. */
  order?: 'asc' | 'desc';
  /** In place of `orderBy`: up to four fields or paths through refs, such as `['project.name', '-due']`. */
  sort?: readonly SortKey<R, X>[];
  /** Where missing values go, whatever the direction. Without it they are lowest. */
  nulls?: 'first' | 'last';
  limit?: number;
  offset?: number;
}

export interface Counts<C extends string = string> {
  /** Relations to many whose records are counted, into each record's `_counts`. */
  counts?: readonly C[];
}

/** A record with the counts of the relations `C`. */
export type Counted<R, C extends string> = [C] extends [never] ? R : R & { _counts: Record<NoInfer<C>, number> };
