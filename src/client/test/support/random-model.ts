import type { AttributeDefinition, Attributes, ObjectDefinition } from '@relate-functions/client';
import type { Random } from './random.js';

const TEXTS = ['', 'a', 'A', 'b', 'ab', 'Émile', 'emile', 'E\u0301MILE', 'Straße', 'strasse', '\u0301', '５％', '🚀'];
const NUMBERS = [-1, 0, 0.1, 2, 10];

/** The kinds of attribute that are no ref, each with the values that it may get. */
const KINDS: Record<string, { definition: AttributeDefinition; values: unknown[] }> = {
  word: { definition: { type: 'text' }, values: TEXTS },
  folded: { definition: { type: 'text', compare: 'folded' }, values: TEXTS },
  amount: { definition: { type: 'number' }, values: NUMBERS },
  flag: { definition: { type: 'boolean' }, values: [true, false] },
  due: { definition: { type: 'day' }, values: ['0001-01-01', '2024-02-29', '2024-03-01', '2025-12-31'] },
  at: { definition: { type: 'date' }, values: ['2024-02-29T23:30:00Z', '2024-03-01', '2025-12-31T12:00:00+05:00'] },
  tags: { definition: { type: 'text', many: true }, values: ['a', 'A', 'b', 'é'] },
  aliases: { definition: { type: 'text', many: true, compare: 'folded' }, values: ['a', 'A', 'b', 'é', 'E'] },
  sizes: { definition: { type: 'number', many: true }, values: NUMBERS },
};

export interface RandomField {
  name: string;
  definition: AttributeDefinition;
  values: unknown[];
}

export interface RandomRelation {
  name: string;
  targets: RandomObject[];
  isMany: boolean;
}

export interface RandomObject {
  name: string;
  ids: string[];
  fields: RandomField[];
  relations: RandomRelation[];
}

/** A few objects with random attributes, indexes and relations, and records for them. Each name starts with `prefix`. */
export class RandomModel {
  readonly objects: RandomObject[];
  readonly relationships: Record<string, { from: string; to: string; inverse?: string }> = {};
  readonly #random: Random;

  constructor(random: Random, prefix: string) {
    this.#random = random;
    this.objects = ['ant', 'bee', 'cow'].map((name) => ({
      name: prefix + name,
      // Objects share their ids, so that a relation which mixes them up gives wrong answers.
      ids: Array.from({ length: 8 + random.below(10) }, (_, index) => `r${index}`),
      fields: Object.entries(KINDS)
        .filter(([kind]) => kind === 'amount' || random.percent(50))
        .map(([kind, { definition, values }]) => ({ name: kind, definition, values })),
      relations: [],
    }));
    for (const holder of this.objects) {
      ['left', 'right'].forEach((side) => this.#addRef(holder, `${holder.name}_${side}`));
    }
    this.#addRelationship(`${prefix}likes`);
  }

  definitions(): [string, ObjectDefinition & { indexes: string[][] }][] {
    return this.objects.map(({ name, fields }) => {
      const indexed = fields.filter(({ definition }) => definition.type !== 'ref' && this.#random.percent(30));
      const attributes = Object.fromEntries(fields.map((field) => [field.name, field.definition]));
      return [name, { attributes, indexes: indexed.map((field) => [field.name]) }];
    });
  }

  /** Values for the record at this place among the object's ids. */
  attributesOf({ fields }: RandomObject, place: number): Attributes {
    const random = this.#random;
    const valueOf = ({ definition, values }: RandomField) => {
      const several = () => Array.from({ length: random.below(4) }, () => random.pick(values));
      return definition.oneToOne ? values[place] : definition.many ? several() : random.pick(values);
    };
    return Object.fromEntries(fields.filter(() => random.percent(80)).map((field) => [field.name, valueOf(field)]));
  }

  #addRef(holder: RandomObject, name: string): void {
    const random = this.#random;
    const kind = random.pick(['one', 'one', 'many', 'oneToOne', 'polymorphic']);
    const chosen = random.pick(this.objects);
    const targets = kind === 'polymorphic' ? this.objects.filter((object) => object !== chosen) : [chosen];
    const inverse = random.percent(50) ? `${name}_back` : undefined;
    const definition: AttributeDefinition = {
      type: 'ref',
      ...(kind === 'polymorphic' ? { objects: targets.map((target) => target.name) } : { object: chosen.name }),
      ...(kind === 'many' && { many: true }),
      ...(kind === 'oneToOne' && { oneToOne: true }),
      ...(inverse && { inverse }),
      onDelete: random.pick(['none', 'set_null'] as const),
    };
    const values = targets.flatMap((target) => target.ids.map((id) => (definition.objects ? `${target.name}/${id}` : id)));
    const plain = kind === 'oneToOne' ? holder.name : `${holder.name}s`;
    for (const target of targets) {
      const namesake = target.relations.find((relation) => relation.name === plain && inverse === undefined);
      if (namesake) {
        namesake.name = `${plain}_by_${holder.name}_left`;
      }
      const back = inverse ?? (namesake ? `${plain}_by_${name}` : plain);
      target.relations.push({ name: back, targets: [holder], isMany: kind !== 'oneToOne' });
    }
    holder.fields.push({ name, definition, values });
    holder.relations.push({ name, targets, isMany: kind === 'many' });
  }

  #addRelationship(type: string): void {
    const [from, to] = [this.#random.pick(this.objects), this.#random.pick(this.objects)];
    const inverse = from === to || this.#random.percent(50) ? `${type}_back` : undefined;
    this.relationships[type] = { from: from.name, to: to.name, inverse };
    from.relations.push({ name: type, targets: [to], isMany: true });
    to.relations.push({ name: inverse ?? type, targets: [from], isMany: true });
  }
}
