import { compareNumbers, type Aggregate, type Json, type Numeric } from '@relate-functions/client';
import type { Field } from '../model/field';
import type { ObjectModel } from '../model/object-model';

export const MEASURES = {
  count: { label: 'Count', groups: 'groups' },
  sum: { label: 'Sum', groups: 'groupSums' },
  avg: { label: 'Average', groups: 'groupAvgs' },
  min: { label: 'Lowest', groups: 'groupMins' },
  max: { label: 'Highest', groups: 'groupMaxes' },
} as const;

export type Measure = keyof typeof MEASURES;

export interface Group {
  key: string;
  /** Null if none of the group's records has the measured field. */
  value: Numeric | null;
}

/** The key of the records that lack the grouping field. */
export const NO_VALUE = 'null';

/** An object's own fields, and those that lie across one ref, such as `album.title`. */
export function reachableFields(object: ObjectModel, objects: ObjectModel[]): Field[] {
  const across = object.fields.flatMap((ref) => {
    const target = objects.find((candidate) => candidate.name === ref.object && !ref.many && candidate.can('read'));
    return (target?.attributes ?? [])
      .filter((field) => field.isReadable)
      .map((field) => ({ ...field, name: `${ref.name}.${field.name}`, label: `${ref.label} › ${field.label}` }));
  });
  return [...object.fields, ...across].filter(({ type, name }) => !['json', 'blob', 'file'].includes(type) && name !== 'id');
}

/** Dates and numbers keep their own order. Anything else comes largest first. */
export function groupsOf(aggregate: Aggregate, measure: Measure, by: Field): Group[] {
  const values = new Map<string, Json>(Object.entries(aggregate[MEASURES[measure].groups] ?? {}));
  const groups = Object.keys(aggregate.groups ?? {}).map((key) => ({ key, value: (values.get(key) ?? null) as Numeric | null }));
  if (by.type === 'date' || by.type === 'day') {
    return groups.sort((left, right) => (left.key < right.key ? -1 : 1));
  }
  if (by.type === 'number') {
    const place = ({ key }: Group) => (key === NO_VALUE ? Infinity : Number(key));
    return groups.sort((left, right) => place(left) - place(right));
  }
  return groups.sort((left, right) => compareNumbers(right.value ?? -Number.MAX_VALUE, left.value ?? -Number.MAX_VALUE));
}
