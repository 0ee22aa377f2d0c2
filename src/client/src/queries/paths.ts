import type { IsoDate, IsoDay } from '../values/dates.js';

// In these types `R` is a record and `X` is its relations, such as `Task` and `TaskRelations` from `relate types`.
// A large schema has thousands of paths. So they are listed as mere text, and a path's type is looked up only where it is used.

type Period = 'day' | 'week' | 'month' | 'quarter' | 'year';

type SingleFields<R> = { [K in keyof R & string]: NonNullable<R[K]> extends readonly unknown[] ? never : K }[keyof R & string];

type DatedFields<R> = { [K in keyof R & string]: NonNullable<R[K]> extends IsoDate | IsoDay ? K : never }[keyof R & string];

/** What a path can end in, for each use of paths. */
interface Endings<R, X> {
  filter: (R extends unknown ? keyof R & string : never) | (X extends unknown ? keyof X & string : never);
  sort: R extends unknown ? SingleFields<R> : never;
  group: R extends unknown ? (keyof R & string) | `${DatedFields<R>}:${Period}` : never;
}

type Use = keyof Endings<unknown, unknown>;

/** Each path through relations of this `Count`. It crosses at most as many as `Steps` has members. */
type Paths<X, U extends Use, Count, Steps> = Steps extends [unknown, ...infer Rest]
  ? X extends unknown
    ? {
        [H in keyof X & string]: X[H] extends { record: infer R; relations: infer Y; count: Count }
          ? `${H}.${Endings<R, Y>[U] | Paths<Y, U, Count, Rest>}`
          : never;
      }[keyof X & string]
    : never
  : never;

type RefPaths<X, U extends Use> = string extends keyof X ? never : Paths<X, U, 'one', [1, 1, 1, 1]>;

/** Paths multiply with each relation to many, so those that cross one are listed only up to two relations. */
export type FilterPath<R, X> = Exclude<keyof X, keyof R> | Paths<X, 'filter', 'one' | 'many', [1, 1]> | RefPaths<X, 'filter'>;

/** Where a path ends: at the `name` of a record that has these relations. */
export interface End<R = unknown, X = unknown, Name = unknown> {
  record: R;
  relations: X;
  name: Name;
}

export type EndOf<R, X, Path> = Path extends `${infer H}.${infer Rest}`
  ? X extends Record<H, { record: infer Next; relations: infer Y }>
    ? EndOf<Next, Y, Rest>
    : never
  : End<R, X, Path>;

/** A field or a path through refs, such as `album.title`. A leading `-` makes it descending. */
export type SortKey<R, X> = string extends keyof R ? string : `${'' | '-'}${Endings<R, X>['sort'] | RefPaths<X, 'sort'>}`;

/** A field or a path through refs. A date or day may end in a period, as in `invoiceDate:month`. */
export type GroupKey<R, X> = string extends keyof R ? string : Endings<R, X>['group'] | RefPaths<X, 'group'>;

/** What names a group under one key: the field's value, or text such as `2024-W10` for a period. */
export type GroupValue<R, X, Key> = (Key extends `${string}:${Period}` ? string : GroupAt<EndOf<R, X, Key>>) | null;

type GroupAt<T> = T extends End<infer R, unknown, infer Name> ? (R extends unknown ? Item<R[Name & keyof R]> : never) : never;

/** A record counts under each of its many values, and under a file's hash. */
type Item<T> = T extends readonly (infer Value)[] ? Item<Value> : T extends { hash: string } ? string : Exclude<T, undefined>;

/** The names of the relations that lead to many records. */
export type RelationToMany<X> = string extends keyof X
  ? string
  : { [H in keyof X & string]: X[H] extends { count: 'many' } ? H : never }[keyof X & string];
