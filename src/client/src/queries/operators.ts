import { CALLER_ID, type AnyRecord } from '../schema.js';
import { foldText } from '../values/folding.js';
import { onDay } from './day.js';
import { compareKeys, valuesOf, type Field } from './fields.js';
import { like } from './like.js';
import type { Source } from './relations.js';

export type Test = (record: AnyRecord) => boolean;

const RANGES = new Map<string, (order: number) => boolean>([
  ['gt', (order) => order > 0],
  ['gte', (order) => order >= 0],
  ['lt', (order) => order < 0],
  ['lte', (order) => order <= 0],
]);

const OPERATORS = ['eq', 'ne', ...RANGES.keys(), 'in', 'like', 'null', 'on'];
const OPERATORS_OF_MANY = ['has', 'hasAny', 'hasAll', 'null'];

/** Compiles one operator on one field, such as `gt: 5`. */
export function operation(field: Field, operator: string, given: unknown, { caller, timeZone }: Source): Test {
  const known = field.isMany ? OPERATORS_OF_MANY : OPERATORS;
  if (!known.includes(operator) && !(given === null && ['eq', 'ne'].includes(operator))) {
    throw new RangeError(`"${operator}" on "${field.name}" is not one of ${known.join(', ')}.`);
  }
  const bind = (value: unknown) => (field.namesCaller && value === CALLER_ID ? caller : value);
  const operand = Array.isArray(given) ? given.map(bind) : bind(given);
  switch (operator) {
    case 'eq':
      return equals(field, operand);
    case 'ne':
      return not(equals(field, operand));
    case 'in':
      return some((operand as unknown[]).map((value) => equals(field, value)));
    case 'null':
      return operand ? equals(field, null) : not(equals(field, null));
    case 'like':
      return textTest(field, like(operand as string, field.isFolded ? foldText : undefined));
    case 'on':
      return field.type === 'day' ? equals(field, operand) : day(field, operand, timeZone);
    case 'has':
      return has(field, operand);
    case 'hasAny':
      return some((operand as unknown[]).map((value) => has(field, value)));
    case 'hasAll':
      return every((operand as unknown[]).map((value) => has(field, value)));
    default:
      return range(field, operator, operand);
  }
}

function has(field: Field, operand: unknown): Test {
  const key = field.operand(operand);
  return (record) => field.keysIn(record).some((held) => compareKeys(held, key) === 0);
}

function equals(field: Field, operand: unknown): Test {
  const key = field.operand(operand);
  return key === undefined
    ? (record) => field.valueIn(record) == null
    : (record) => compareKeys(field.keyIn(record), key) === 0;
}

function day(field: Field, operand: unknown, timeZone?: string): Test {
  const accepts = onDay(operand, timeZone);
  if (field.type !== 'date' || accepts === undefined) {
    throw new RangeError(`"on" needs a date field and a day such as 2024-03-10. Check the filter on "${field.name}".`);
  }
  return (record) => {
    const key = field.keyIn(record);
    return typeof key === 'string' && accepts(key);
  };
}

function range(field: Field, operator: string, operand: unknown): Test {
  const accepts = RANGES.get(operator);
  const bound = field.operand(operand);
  if (accepts === undefined || bound === undefined) {
    throw new RangeError(`"${operator}" on "${field.name}" needs a value, not null.`);
  }
  return (record) => {
    const key = field.keyIn(record);
    return key !== undefined && accepts(compareKeys(key, bound));
  };
}

export function textTest(field: Field, accepts: (text: string) => boolean): Test {
  return (record) => valuesOf(record, field.name).some((value) => typeof value === 'string' && accepts(value));
}

export function every(tests: Test[]): Test {
  return (record) => tests.every((test) => test(record));
}

export function some(tests: Test[]): Test {
  return (record) => tests.some((test) => test(record));
}

export function not(test: Test): Test {
  return (record) => !test(record);
}
