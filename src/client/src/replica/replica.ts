import type { ListEntry } from '../api/feed.js';
import type { List, Relationship } from '../api/route-types.js';
import type { RelateClient } from '../client.js';
import { compareAge } from '../queries/runner.js';
import { ancestryOf, familyOf, type AnyModel, type AnyRecord, type Attributes, type Model, type ObjectName } from '../schema.js';
import { sameJson, stringifyJson } from '../values/json.js';
import { withoutBookkeeping, type Change, type RefusedChange } from './changes.js';
import { Journal } from './journal.js';
import { LocalRecords } from './local-records.js';
import { LocalState } from './local-state.js';
import type { Live } from './notifier.js';
import type { ReplicaOptions } from './options.js';
import { Outbox } from './outbox.js';
import { Outcomes } from './outcomes.js';
import { Puller } from './puller.js';
import { Pusher } from './pusher.js';
import { Synchronizer, type Connection } from './synchronizer.js';
import { readProgress } from './tables.js';
import { adopt } from './upgrade.js';

const PAGE_SIZE = 500;

export interface ReplicaStatus extends Connection {
  /** Whether the replica has ever held all of its records. Until then an empty view may only be unloaded. */
  readonly loaded: boolean;
  /** Changes that the server has yet to acknowledge, oldest first. */
  readonly pending: readonly Change[];
  readonly refused: readonly RefusedChange[];
}

/** A copy of the caller's records on this device, which can be read and written with no connection. */
export class Replica<M extends Model = AnyModel> {
  readonly status: Live<ReplicaStatus>;
  /** Newest first. They are read-only, and empty unless `include` asks for them. */
  readonly relationships: Live<readonly Relationship[]>;
  readonly lists: Live<readonly List[]>;
  readonly listEntries: Live<readonly ListEntry[]>;
  readonly #state: LocalState;
  readonly #outbox: Outbox;
  readonly #synchronizer: Synchronizer;
  readonly #objects: readonly string[] | undefined;
  readonly #hasRelationships: boolean;

  private constructor(client: RelateClient, journal: Journal, options: ReplicaOptions<M>, shape: string) {
    const { objects, include, limit = PAGE_SIZE, transport, resolve = () => 'ask' } = options;
    const state = new LocalState(client.schema, journal, options.user);
    const pusher = new Pusher(client, state, new Outcomes(state, options), resolve);
    this.#state = state;
    this.#objects = objects;
    this.#hasRelationships = include?.includes('relationships') ?? false;
    this.#outbox = new Outbox(state);
    this.#synchronizer = new Synchronizer(
      state,
      pusher,
      new Puller(client, state, { objects, include, limit, transport }, shape),
    );
    this.status = journal.changed.live(() => this.#readStatus(), isSameStatus);
    this.relationships = this.#viewOf('_relationship');
    this.lists = this.#viewOf('_list');
    this.listEntries = this.#viewOf('_listEntry');
  }

  /** Loads what the device has stored. It does not wait for the network. */
  static async open<M extends Model>(client: RelateClient<M>, options: ReplicaOptions<M>): Promise<Replica<M>> {
    const { storage, user, objects, include, version = 1, live = true } = options;
    if (!user) {
      throw new RangeError("A replica needs a 'user', so that people who share a device do not share its data.");
    }
    const shape = stringifyJson([version, objects, include, client.schema.objects]);
    const store = await storage.open(`relate:${JSON.stringify([client.url, client.workspace, user])}`);
    try {
      const journal = await Journal.open(store);
      await adopt(journal, shape, version, options.upgrade);
      const replica = new Replica(client as unknown as RelateClient, journal, options, shape);
      if (live) {
        void replica.#synchronizer.stayLive();
      }
      return replica;
    } catch (error) {
      store.close();
      throw error;
    }
  }

  records<N extends ObjectName<M>>(object: N): LocalRecords<M[N]['record'], M[N]['input'], M[N]['relations']> {
    const { schema, caller } = this.#state;
    this.#requireHeld(object);
    return new LocalRecords(object, { schema, caller, open: (name) => this.#open(name) }, this.#state, this.#outbox);
  }

  /** Sends what is pending and catches up, now. It rejects if the server cannot be reached; nothing is lost by that. */
  async sync(): Promise<void> {
    await this.#synchronizer.sync();
    this.#synchronizer.wake();
  }

  /** Queues a refused change again, with any corrected attributes. After a conflict, this overwrites the other edit. */
  retry(changeId: string, corrections?: Attributes): Promise<void> {
    return this.#outbox.retry(changeId, corrections);
  }

  /** Forgets a refused change. */
  discard(changeId: string): Promise<void> {
    return this.#outbox.discard(changeId);
  }

  /** Stops syncing. Pending changes stay stored for the next time. */
  close(): Promise<void> {
    this.#synchronizer.stop();
    return this.#state.journal.close();
  }

  /** Closes the replica and removes its data from the device, unsent changes included. */
  async erase(): Promise<void> {
    const { journal } = this.#state;
    this.#synchronizer.stop();
    await journal.update((draft) =>
      journal.tables.forEach((table) => journal.read(table).forEach((_, id) => draft.delete(table, id))),
    );
    await journal.close();
  }

  #requireHeld(object: string): void {
    if (object === '_relationship') {
      if (!this.#hasRelationships) {
        throw new RangeError("The replica does not hold relationships. Add 'relationships' to 'include'.");
      }
    } else if (!ancestryOf(this.#state.schema, object).some((name) => this.#objects?.includes(name) ?? true)) {
      throw new RangeError(`The replica does not hold "${object}". Add it to 'objects'.`);
    }
  }

  #open(object: string): () => AnyRecord[] {
    this.#requireHeld(object);
    const family = object === '_relationship' ? [object] : familyOf(this.#state.schema, object);
    return () => family.flatMap((member) => this.#state.visible().all(member));
  }

  #viewOf<T>(object: string): Live<readonly T[]> {
    const read = () =>
      this.#state
        .visible()
        .all(object)
        .sort((a, b) => compareAge(b, a)) as T[];
    return this.#state.journal.changed.live<readonly T[]>(read, sameJson);
  }

  #readStatus(): ReplicaStatus {
    return {
      ...this.#synchronizer.connection,
      loaded: readProgress(this.#state.journal)?.completed !== undefined,
      pending: this.#state.having('pending').map(withoutBookkeeping),
      refused: this.#state
        .changes()
        .flatMap((change) => (change.error ? { ...withoutBookkeeping(change), error: change.error } : [])),
    };
  }
}

function isSameStatus({ error: leftError, ...left }: ReplicaStatus, { error: rightError, ...right }: ReplicaStatus): boolean {
  return leftError === rightError && sameJson(left, right);
}
