import type { AnyRecord, Counts, Query } from '@relate-functions/client';
import type { RandomField, RandomObject } from './random-model.js';
import type { Random } from './random.js';

const MAX_DEPTH = 4;
const PATTERNS = ['%', 'a%', '_', 'em%', '%SS%', '5\\%', '%é%'];

/** Makes random queries that cross the relations of a `RandomModel`. */
export class RandomQueries {
  readonly #random: Random;

  constructor(random: Random) {
    this.#random = random;
  }

  on(object: RandomObject): Query<AnyRecord> & Counts {
    const random = this.#random;
    const paths = new Set(Array.from({ length: random.below(4) }, () => this.#sortPath(object)));
    return {
      filter: random.percent(85) ? this.#filter(object, MAX_DEPTH, 2) : undefined,
      search: random.percent(5) ? random.pick(['a', 'E']) : undefined,
      timeZone: random.pick([undefined, 'Asia/Tokyo']),
      sort: [...paths].map((path) => random.pick(['', '-']) + path),
      nulls: paths.size > 0 ? random.pick([undefined, 'first', 'last'] as const) : undefined,
      counts: object.relations.filter(({ isMany }) => isMany && random.percent(20)).map(({ name }) => name),
    };
  }

  /** @param depth How many more relations may be crossed. */
  #filter(object: RandomObject, depth: number, nesting: number): Record<string, unknown> {
    const random = this.#random;
    const part = () => this.#filter(object, depth, nesting - 1);
    if (nesting > 0 && random.percent(25)) {
      return random.percent(30) ? { $not: part() } : { [random.pick(['$and', '$or'])]: [part(), part()] };
    }
    const { names, end } = this.#walk(object, random.below(Math.min(depth, 3) + 1), true);
    if (names.length > 0 && random.percent(40)) {
      const inner = random.percent(15) ? {} : this.#filter(end, depth - names.length, nesting - 1);
      return { [names.join('.')]: { [random.pick(['some', 'none', 'every'])]: inner } };
    }
    const field = random.pick(end.fields);
    return { [[...names, field.name].join('.')]: this.#condition(field) };
  }

  #condition({ definition: { type, many }, values }: RandomField): unknown {
    const random = this.#random;
    const value = () => random.pick(values);
    const presence = { null: random.percent(50) };
    if (many) {
      return random.pick([presence, { has: value() }, { hasAny: [value(), value()] }, { hasAll: [value(), value()] }]);
    }
    return random.pick([
      presence,
      value(),
      { ne: value() },
      { in: [value(), value(), random.pick([null, value()])] },
      { [random.pick(['gt', 'gte'])]: value(), ...(random.percent(50) && { [random.pick(['lt', 'lte', 'ne'])]: value() }) },
      ...(type === 'text' ? [{ like: random.pick(PATTERNS) }] : []),
      ...(type === 'day' || type === 'date' ? [{ on: '2024-03-01' }] : []),
    ]);
  }

  #sortPath(object: RandomObject): string {
    const { names, end } = this.#walk(object, this.#random.below(3), false);
    const fields = end.fields.filter(({ definition }) => !definition.many).map(({ name }) => name);
    return [...names, this.#random.pick([...fields, 'createdAt'])].join('.');
  }

  #walk(start: RandomObject, length: number, allowsMany: boolean): { names: string[]; end: RandomObject } {
    const choices = start.relations.filter(({ isMany }) => allowsMany || !isMany);
    if (length === 0 || choices.length === 0) {
      return { names: [], end: start };
    }
    const { name, targets } = this.#random.pick(choices);
    const { names, end } = this.#walk(this.#random.pick(targets), length - 1, allowsMany);
    return { names: [name, ...names], end };
  }
}
