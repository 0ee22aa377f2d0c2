import type { AnyRecord } from '../schema.js';
import { isNumber } from '../values/exact-number.js';
import { foldText } from '../values/folding.js';
import { onDay } from './day.js';
import { compareKeys, Field, type Fields } from './fields.js';
import { like } from './like.js';

type Test = (record: AnyRecord) => boolean;

const RANGES = new Map<string, (order: number) => boolean>([
  ['gt', (order) => order > 0],
  ['gte', (order) => order >= 0],
  ['lt', (order) => order < 0],
  ['lte', (order) => order <= 0],
]);

const SEARCHED_TYPES = ['text', 'email', 'url', 'select'];

/** Compiles a filter to a test that agrees with the server's. */
export function matcher(fields: Fields, filter: object, timeZone?: string): Test {
  return every(
    definedEntries(filter).map(([name, condition]): Test => {
      switch (name) {
        case '$and':
          return every((condition as object[]).map((part) => matcher(fields, part, timeZone)));
        case '$or':
          return some((condition as object[]).map((part) => matcher(fields, part, timeZone)));
        case '$not':
          return not(matcher(fields, condition as object, timeZone));
        default:
          return conditionOn(Field.find(fields, name), condition, timeZone);
      }
    }),
  );
}

/** Each word must occur, whatever its case and accents, in one of the record's text attributes. */
export function searcher(fields: Fields, search: string): Test {
  const searched = [...fields.values()].filter(({ type }) => SEARCHED_TYPES.includes(type));
  const words = foldText(search).match(/\S+/g) ?? [];
  return every(words.map((word) => some(searched.map((field) => textTest(field, (text) => foldText(text).includes(word))))));
}

function conditionOn(field: Field, condition: unknown, timeZone?: string): Test {
  const isValue = typeof condition !== 'object' || condition === null || condition instanceof Date || isNumber(condition);
  return isValue
    ? equals(field, condition)
    : every(definedEntries(condition).map(([operator, operand]) => operation(field, operator, operand, timeZone)));
}

function operation(field: Field, operator: string, operand: unknown, timeZone?: string): Test {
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
      return textTest(field, like(operand as string));
    case 'on':
      return day(field, operand, timeZone);
    default:
      return range(field, operator, operand);
  }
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
  if (accepts === undefined) {
    throw new RangeError(`"${operator}" on "${field.name}" is not one of eq, ne, gt, gte, lt, lte, in, like, null and on.`);
  }
  const bound = field.operand(operand);
  if (bound === undefined) {
    throw new RangeError(`"${operator}" on "${field.name}" needs a value, not null.`);
  }
  return (record) => {
    const key = field.keyIn(record);
    return key !== undefined && accepts(compareKeys(key, bound));
  };
}

function textTest(field: Field, accepts: (text: string) => boolean): Test {
  return (record) => {
    const value = field.valueIn(record);
    return typeof value === 'string' && accepts(value);
  };
}

function definedEntries(object: object): [string, unknown][] {
  return Object.entries(object).filter(([, value]) => value !== undefined);
}

function every(tests: Test[]): Test {
  return (record) => tests.every((test) => test(record));
}

function some(tests: Test[]): Test {
  return (record) => tests.some((test) => test(record));
}

function not(test: Test): Test {
  return (record) => !test(record);
}
