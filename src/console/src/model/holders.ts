import { refValue, type Field } from './field';
import type { ObjectModel } from './object-model';

/** A ref seen from its target: for a company, `deal.company` is a holder. */
export interface Holder {
  object: ObjectModel;
  field: Field;
  /** What the ref holds when it names the record with this id. */
  valueFor: (id: string) => string;
}

/** The refs to an object that the caller can follow back. An inherited ref is listed once, under the ancestor. */
export function holdersOf(target: ObjectModel, objects: readonly ObjectModel[]): Holder[] {
  const readable = objects.filter((object) => object.can('read'));
  return readable.flatMap((object) => {
    const parent = readable.find(({ name }) => name === object.lineage[1]);
    return object.fields.flatMap((field) => {
      const named = target.lineage.find((name) => field.targets.includes(name));
      return named === undefined || parent?.field(field.name)
        ? []
        : [{ object, field, valueFor: (id: string) => refValue(field, { object: named, id }) }];
    });
  });
}
