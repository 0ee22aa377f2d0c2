import type { NumberInput } from '../values/exact-number.js';

/** Adds to a number, whatever it holds by then. A missing number counts as 0. */
export interface Increment {
  $inc: NumberInput;
}

/** Changes some values of an attribute that has `many`, and leaves the others. New values go last. */
export interface ValuesEdit<T> {
  $add?: readonly T[];
  $remove?: readonly T[];
}

type EditOf<T> = [T] extends [NumberInput] ? Increment : [T] extends [readonly (infer Value)[]] ? ValuesEdit<Value> : never;

/** For each attribute a new value, or an edit of the value that it has. Two callers' edits never overwrite each other. */
export type Edits<I> = { [K in keyof I]?: I[K] | EditOf<NonNullable<I[K]>> };
