import type { AnyRecord, RecordBase } from '../schema.js';

export interface Shape<K extends string = string, E extends string = string> {
  select?: readonly K[];
  /** Refs, reverse refs and relationship types to bring along, such as `owner.company`. */
  expand?: readonly E[];
}

/** What `relate types` says of something that can be expanded: its records, their own relations, and how many there are. */
export interface Relation<R, X, Count extends 'one' | 'many'> {
  record: R;
  relations: X;
  count: Count;
}

export type RelationPath<X> = (keyof X & string) | `${keyof X & string}.${string}`;

export type RecordIn<T> = T extends { record: infer R } ? R : AnyRecord;

/** A record of type `R`, with relations `X`, cut down to the fields `K` and with the paths `E` expanded. */
export type Shaped<R, X, K extends keyof R, E extends string> = Expanded<Selected<R, K>, X, E>;

type Selected<R, K extends keyof R> = [K] extends [never] ? R : Pick<R, NoInfer<K>> & Pick<RecordBase, 'id'>;

type Expanded<R, X, E extends string> = [E] extends [never]
  ? R
  : string extends keyof X
    ? R
    : Omit<R, NoInfer<Head<E>>> & { [H in NoInfer<Head<E>> & keyof X]: Related<X[H], Tail<E, H>> };

/** A ref stays an id if its record is gone or hidden. */
type Related<T, E extends string> =
  T extends Relation<infer R, infer X, infer Count>
    ? Count extends 'many'
      ? Expanded<R, X, E>[]
      : Expanded<R, X, E> | string | undefined
    : never;

type Head<E extends string> = E extends `${infer H}.${string}` ? H : E;

type Tail<E extends string, H extends string> = E extends `${H}.${infer Rest}` ? Rest : never;
