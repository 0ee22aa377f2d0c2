import type { Patch } from '../api/records.js';
import type { Edits } from '../api/updates.js';
import type { RelationToMany } from '../queries/paths.js';
import type { Counted, Counts, Filter, Query } from '../queries/query.js';
import type { Source } from '../queries/relations.js';
import { runner } from '../queries/runner.js';
import type { Attributes } from '../schema.js';
import { sameJson } from '../values/json.js';
import type { LocalState } from './local-state.js';
import type { Live } from './notifier.js';
import type { Outbox } from './outbox.js';

/** The records of one object, on this device. A write shows as soon as it is stored, and never waits for the network. */
export class LocalRecords<R, I extends object, X = Attributes> {
  readonly #object: string;
  readonly #source: Source;
  readonly #state: LocalState;
  readonly #outbox: Outbox;

  constructor(object: string, source: Source, state: LocalState, outbox: Outbox) {
    this.#object = object;
    this.#source = source;
    this.#state = state;
    this.#outbox = outbox;
  }

  get(id: string): R | undefined {
    return this.#state.visible().locate(this.#object, id)?.record as R | undefined;
  }

  /** Unlike the server, it gives every match unless there is a `limit`. */
  find<C extends RelationToMany<X> = never>(query: Query<R, X> & Counts<C> = {}): Counted<R, C>[] {
    return this.#compile(query)() as Counted<R, C>[];
  }

  count(filter?: Filter<R, X>, { timeZone }: Pick<Query<R>, 'timeZone'> = {}): number {
    return this.find({ filter, timeZone }).length;
  }

  /** The query's result, kept current. It costs nothing while nobody subscribes, and needs no closing. */
  view<C extends RelationToMany<X> = never>(query: Query<R, X> & Counts<C> = {}): Live<readonly Counted<R, C>[]> {
    // A mistake in the query is reported here, and not when the view is first read.
    this.#compile(query);
    return this.#state.journal.changed.live<readonly Counted<R, C>[]>(() => this.find(query), sameJson);
  }

  /** Gives the new record, whose id is final. */
  async create(attributes: I): Promise<R> {
    return this.get(await this.#outbox.create(this.#object, attributes)) as R;
  }

  /** Only the attributes that differ are queued. `$inc`, `$add` and `$remove` merge with what others do meanwhile. */
  update(id: string, attributes: Patch<I> | Edits<Omit<I, 'id'>>): Promise<void> {
    return this.#outbox.update(this.#object, id, attributes);
  }

  delete(id: string): Promise<void> {
    return this.#outbox.delete(this.#object, id);
  }

  #compile(query: Query<R, X> & Counts): () => unknown[] {
    return runner({ ...this.#source, timeZone: query.timeZone }, this.#object, query);
  }
}
