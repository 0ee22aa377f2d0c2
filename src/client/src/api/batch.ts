import type { Model, ObjectName } from '../schema.js';
import type { Patch } from './records.js';
import type { Edits } from './updates.js';

type OperationOn<Name, Input> =
  | { op: 'create'; object: Name; id?: string; attributes: Input }
  | { op: 'upsert'; object: Name; attributes: Edits<Input> }
  | { op: 'update'; object: Name; id: string; attributes: Patch<Input> | Edits<Omit<Input, 'id'>>; ifMatch?: number }
  | { op: 'delete'; object: Name; id: string; ifMatch?: number };

export type BatchOperation<M extends Model> = { [N in ObjectName<M>]: OperationOn<N, M[N]['input']> }[ObjectName<M>];

type ResultOf<M extends Model, O extends BatchOperation<M>> = O extends { op: 'delete' } ? null : M[O['object']]['record'];

/** For each operation in its place, the record that it wrote, or null for a delete. */
export type BatchResults<M extends Model, O extends readonly BatchOperation<M>[]> = {
  -readonly [K in keyof O]: ResultOf<M, O[K]>;
};
