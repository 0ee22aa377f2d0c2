import { definitionOf, type AnyRecord, type Attributes } from '../schema.js';
import { now } from '../values/dates.js';
import { randomId } from '../values/ids.js';
import { changing, normalize, pick, withoutBuiltIn } from './attributes.js';
import { isSameRecord, withoutBookkeeping, type Change, type QueuedChange } from './changes.js';
import { editsIn } from './edits.js';
import type { Draft } from './journal.js';
import type { LocalState } from './local-state.js';
import { CHANGES } from './tables.js';

type NewChange = Omit<Change, 'id' | 'at'> & Pick<QueuedChange, 'randomId'>;

/** Turns what the user does into stored changes. */
export class Outbox {
  readonly #state: LocalState;

  constructor(state: LocalState) {
    this.#state = state;
  }

  /** Returns the record's id. */
  async create(object: string, input: { id?: string }): Promise<string> {
    const { idPrefix } = definitionOf(this.#state.schema, object);
    const recordId = input.id ?? (idPrefix ? `${idPrefix}_${randomId()}` : randomId());
    const attributes = normalize(this.#state.schema, object, input);
    await this.#state.journal.update((draft) => {
      if (this.#state.visible().locate(object, recordId)) {
        throw new RangeError(`There already is a ${object} with the id "${recordId}".`);
      }
      this.#append(draft, { op: 'create', object, recordId, attributes, base: {}, randomId: input.id == null });
    });
    return recordId;
  }

  async update(named: string, recordId: string, input: object): Promise<void> {
    const given = normalize(this.#state.schema, named, input);
    await this.#state.journal.update((draft) => {
      const { object, record } = this.#require(named, recordId);
      const wanted = normalize(this.#state.schema, object, given);
      const names = changing(this.#state.schema, object, wanted, record);
      if (names.length > 0) {
        this.#appendOrAmend(draft, {
          op: 'update',
          object,
          recordId,
          attributes: pick(wanted, names),
          base: pick(record, names),
        });
      }
    });
  }

  delete(named: string, recordId: string): Promise<void> {
    return this.#state.journal.update((draft) => {
      const { object, record } = this.#require(named, recordId);
      this.#append(draft, { op: 'delete', object, recordId, attributes: {}, base: withoutBuiltIn(record) });
    });
  }

  /**
   * Queues a refused change again, along with the changes that waited for it. Its `base` becomes the record as it shows at
   * present, so the edit that it conflicted with is overwritten.
   */
  retry(id: string, corrections: Attributes = {}): Promise<void> {
    return this.#state.journal.update((draft) => {
      const change = this.#requireRefused(id);
      const attributes = { ...change.attributes, ...normalize(this.#state.schema, change.object, corrections) };
      const seen = this.#state.visible().get(change.object, change.recordId) ?? change.base;
      const base = change.op === 'delete' ? withoutBuiltIn(seen) : pick(seen, Object.keys(attributes));
      const retried = [{ ...change, attributes, base }];
      for (const parent of retried) {
        retried.push(...this.#state.having('refused').filter(({ waitsFor }) => waitsFor === parent.id));
      }
      let order = this.#nextOrder();
      for (const each of retried) {
        draft.put(CHANGES, each.id, { ...withoutBookkeeping(each), randomId: each.randomId, state: 'pending', order: order++ });
      }
    });
  }

  discard(id: string): Promise<void> {
    return this.#state.journal.update((draft) => draft.delete(CHANGES, this.#requireRefused(id).id));
  }

  /** Typing in one field makes one change, however many keystrokes it takes. An edit such as `$inc` replaces nothing. */
  #appendOrAmend(draft: Draft, update: NewChange): void {
    const last = this.#state.changes().at(-1);
    const namesIn = ({ attributes }: NewChange) => Object.keys(attributes).sort().join();
    const isUnsent = last?.state === 'pending' && last.op === 'update' && last.attempt === undefined;
    const replaces = editsIn(this.#state.schema, update.object, update.attributes).length === 0;
    if (isUnsent && replaces && isSameRecord(last, update) && namesIn(last) === namesIn(update)) {
      draft.put(CHANGES, last.id, { ...last, attributes: update.attributes, at: now() });
    } else {
      this.#append(draft, update);
    }
  }

  #append(draft: Draft, change: NewChange): void {
    const id = randomId();
    draft.put(CHANGES, id, { ...change, id, at: now(), state: 'pending', order: this.#nextOrder() });
  }

  #nextOrder(): number {
    return (this.#state.changes().at(-1)?.order ?? 0) + 1;
  }

  #require(object: string, id: string): { object: string; record: AnyRecord } {
    const found = this.#state.visible().locate(object, id);
    if (found === undefined) {
      throw new RangeError(`The replica has no ${object} with the id "${id}".`);
    }
    return found;
  }

  #requireRefused(id: string): QueuedChange {
    const change = this.#state.journal.read(CHANGES).get(id);
    if (change?.state !== 'refused') {
      throw new RangeError(`There is no refused change with the id "${id}".`);
    }
    return change;
  }
}
