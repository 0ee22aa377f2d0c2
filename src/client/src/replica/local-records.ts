import type { Patch } from '../api/records.js';
import { Field, type Fields } from '../queries/fields.js';
import type { Filter, Query } from '../queries/query.js';
import { runner } from '../queries/runner.js';
import { familyOf } from '../schema.js';
import { sameJson } from '../values/json.js';
import type { LocalState } from './local-state.js';
import type { Live } from './notifier.js';
import type { Outbox } from './outbox.js';

/** The records of one object, on this device. A write shows as soon as it is stored, and never waits for the network. */
export class LocalRecords<R, I extends object> {
  readonly #object: string;
  readonly #fields: Fields;
  readonly #state: LocalState;
  readonly #outbox: Outbox;

  constructor(object: string, state: LocalState, outbox: Outbox) {
    this.#object = object;
    this.#fields = Field.allOf(state.schema, object);
    this.#state = state;
    this.#outbox = outbox;
  }

  get(id: string): R | undefined {
    return this.#state.visible().locate(this.#object, id)?.record as R | undefined;
  }

  /** Unlike the server, it gives every match unless there is a `limit`. */
  find(query: Query<R> = {}): R[] {
    return this.#compile(query)();
  }

  count(filter?: Filter<R>, { timeZone }: Pick<Query<R>, 'timeZone'> = {}): number {
    return this.find({ filter, timeZone }).length;
  }

  /** The query's result, kept current. It costs nothing while nobody subscribes, and needs no closing. */
  view(query: Query<R> = {}): Live<readonly R[]> {
    return this.#state.journal.changed.live<readonly R[]>(this.#compile(query), sameJson);
  }

  /** Gives the new record, whose id is final. */
  async create(attributes: I): Promise<R> {
    return this.get(await this.#outbox.create(this.#object, attributes)) as R;
  }

  /** Only the attributes that differ are queued. */
  update(id: string, attributes: Patch<I>): Promise<void> {
    return this.#outbox.update(this.#object, id, attributes);
  }

  delete(id: string): Promise<void> {
    return this.#outbox.delete(this.#object, id);
  }

  #compile(query: Query<R>): () => R[] {
    const run = runner(this.#fields, query);
    const family = familyOf(this.#state.schema, this.#object);
    return () => run(family.flatMap((member) => this.#state.visible().all(member))) as R[];
  }
}
