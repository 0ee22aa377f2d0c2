import type { AnyRecord, Filter } from '@relate-functions/client';
import type { Field } from '../model/field';
import type { ObjectModel } from '../model/object-model';
import { fromText } from '../values/text';

/** One filter, spelt `field:operator:value` in an address. */
export interface Condition {
  field: string;
  operator: string;
  value: string;
}

const PRESENCE = { empty: 'is empty', set: 'is not empty' };
const EQUALITY = { eq: 'is', ne: 'is not' };
const TEXT = { contains: 'contains', ...EQUALITY };

const OPERATORS: Record<string, Record<string, string>> = {
  text: TEXT,
  email: TEXT,
  url: TEXT,
  number: { ...EQUALITY, gt: 'is more than', gte: 'is at least', lt: 'is less than', lte: 'is at most' },
  date: { gte: 'is from', lt: 'is before', ...EQUALITY },
  day: { eq: 'is', ne: 'is not', gte: 'is from', lt: 'is before' },
  json: {},
  blob: {},
  file: {},
};

/** The operators that suit a field, each with its words. */
export function operatorsOf(field: Field): Record<string, string> {
  const operators = field.many && field.type !== 'file' ? { has: 'includes' } : (OPERATORS[field.type] ?? EQUALITY);
  return { ...operators, ...PRESENCE };
}

export function takesValue(operator: string): boolean {
  return !Object.hasOwn(PRESENCE, operator);
}

export function readCondition(text: string): Condition {
  const [field = '', operator = 'eq', ...rest] = text.split(':');
  return { field, operator, value: rest.join(':') };
}

export function spellCondition({ field, operator, value }: Condition): string {
  return takesValue(operator) ? `${field}:${operator}:${value}` : `${field}:${operator}`;
}

export function allOf(filters: (Filter<AnyRecord> | undefined)[]): Filter<AnyRecord> | undefined {
  const present = filters.filter((filter) => filter !== undefined);
  return present.length > 1 ? { $and: present } : present[0];
}

/** A condition that makes no sense is sent as it is, for the server to refuse. Dropping it would widen the query. */
export function toFilter(object: ObjectModel, { field: name, operator, value }: Condition): Filter<AnyRecord> {
  if (!takesValue(operator)) {
    return { [name]: { null: operator === 'empty' } };
  }
  if (operator === 'contains') {
    return { [name]: { like: `%${value.replace(/[\\%_]/g, '\\$&')}%` } };
  }
  try {
    return { [name]: { [operator]: fromText({ name, type: object.field(name)?.type ?? 'text' }, value) } };
  } catch {
    return { [name]: { [operator]: value } };
  }
}
