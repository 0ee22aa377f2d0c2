import { holdersOf, type Holder } from '../model/holders';
import { inGroups } from '../model/lookup';
import type { ObjectModel } from '../model/object-model';

/** The records that a delete reaches through one ref. The ref's `onDelete` says what happens to them. */
export interface Consequence extends Omit<Holder, 'valueFor'> {
  ids: Set<string>;
}

export interface Consequences {
  effects: Consequence[];
  /** False if there was more than is worth reading for a preview. */
  isComplete: boolean;
}

const MOST_RECORDS = 2000;
const PAGE_SIZE = 500;

/** Follows a delete through the schema's refs, as the server will, but over only the records that the caller may see. */
export function consequencesOf(
  object: ObjectModel,
  id: string,
  objects: ObjectModel[],
  signal: AbortSignal,
): Promise<Consequences> {
  return new Walk(objects, signal).from(object, id);
}

class Walk {
  readonly #effects = new Map<string, Consequence>();
  readonly #deleted = new Set<string>();
  /** The records that would be deleted. Each cascade adds to it while `from` loops over it. */
  readonly #queue: [ObjectModel, string[]][] = [];
  #read = 0;

  constructor(
    readonly objects: ObjectModel[],
    readonly signal: AbortSignal,
  ) {}

  async from(first: ObjectModel, id: string): Promise<Consequences> {
    this.#deleted.add(keyOf(first, id));
    this.#queue.push([first, [id]]);
    for (const [object, ids] of this.#queue) {
      for (const holder of holdersOf(object, this.objects)) {
        await this.#follow(holder, ids);
      }
    }
    // A record that a cascade deletes anyway is not also counted as blocking the delete, or as losing its ref.
    const effects = [...this.#effects.values()].map((effect) =>
      effect.field.onDelete === 'cascade'
        ? effect
        : { ...effect, ids: new Set([...effect.ids].filter((held) => !this.#deleted.has(keyOf(effect.object, held)))) },
    );
    return { effects: effects.filter(({ ids }) => ids.size > 0), isComplete: this.#read <= MOST_RECORDS };
  }

  async #follow(holder: Holder, ids: string[]): Promise<void> {
    const { object, field } = holder;
    const name = `${object.name}.${field.name}`;
    const effect = this.#effects.get(name) ?? { object, field, ids: new Set<string>() };
    this.#effects.set(name, effect);
    const next = new Map<ObjectModel, string[]>();
    for await (const { id, _object } of this.#holding(holder, ids)) {
      if (field.onDelete !== 'cascade') {
        effect.ids.add(id);
      } else if (!this.#deleted.has(keyOf(object, id))) {
        const member = this.objects.find((candidate) => candidate.name === _object) ?? object;
        this.#deleted.add(keyOf(object, id));
        effect.ids.add(id);
        next.set(member, [...(next.get(member) ?? []), id]);
      }
    }
    this.#queue.push(...next);
  }

  async *#holding({ object, field, valueFor }: Holder, ids: string[]): AsyncGenerator<{ id: string; _object?: string }> {
    for (const values of this.#read > MOST_RECORDS ? [] : inGroups(ids.map(valueFor))) {
      const query = { filter: { [field.name]: { [field.many ? 'hasAny' : 'in']: values } }, select: ['id'], limit: PAGE_SIZE };
      for await (const record of object.records.iterate(query, { signal: this.signal })) {
        if (++this.#read > MOST_RECORDS) {
          return;
        }
        yield record;
      }
    }
  }
}

/** Objects that extend one another share their ids, so a record is named by the topmost of them. */
function keyOf(object: ObjectModel, id: string): string {
  return `${object.lineage.at(-1)}/${id}`;
}
