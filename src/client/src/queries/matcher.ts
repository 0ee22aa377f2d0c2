import { isNumber } from '../values/exact-number.js';
import { foldText } from '../values/folding.js';
import { Field } from './fields.js';
import { every, not, operation, some, textTest, type Test } from './operators.js';
import { compileSteps, NO_RECORD, stepsOf, type Source } from './relations.js';

const SEARCHED_TYPES = ['text', 'email', 'url', 'select'];
const QUANTIFIERS = ['some', 'none', 'every'];

/** Compiles a filter on an object's records to a test that agrees with the server's. */
export function matcher(source: Source, object: string, filter: object): Test {
  return every(
    definedEntries(filter).map(([name, condition]): Test => {
      switch (name) {
        case '$and':
          return every((condition as object[]).map((part) => matcher(source, object, part)));
        case '$or':
          return some((condition as object[]).map((part) => matcher(source, object, part)));
        case '$not':
          return not(matcher(source, object, condition as object));
        default:
          return conditionOn(source, object, name, condition);
      }
    }),
  );
}

/** Each word must occur, whatever its case and accents, in one of the record's text attributes. */
export function searcher(source: Source, object: string, search: string): Test {
  const searched = [...Field.allOf(source.schema, object).values()].filter(({ type }) => SEARCHED_TYPES.includes(type));
  const words = foldText(search).match(/\S+/g) ?? [];
  return every(words.map((word) => some(searched.map((field) => textTest(field, (text) => foldText(text).includes(word))))));
}

function conditionOn(source: Source, object: string, path: string, condition: unknown): Test {
  const isValue = typeof condition !== 'object' || condition === null || condition instanceof Date || isNumber(condition);
  const terms = isValue ? [['eq', condition] as const] : definedEntries(condition);
  if (terms.length === 0 && !path.includes('.') && !Field.allOf(source.schema, object).has(path)) {
    stepsOf(source, object, path);
  }
  return every(
    terms.map(([operator, operand]) =>
      through(source, object, path.split('.'), (owner, name) =>
        QUANTIFIERS.includes(operator)
          ? quantified(source, owner, name, operator, operand as object)
          : operation(Field.find(source.schema, owner, name), operator, operand, source),
      ),
    ),
  );
}

/** Follows each name but the last as a relation, and applies there the test that `atEnd` makes of the last. */
function through(source: Source, object: string, path: string[], atEnd: (owner: string, name: string) => Test): Test {
  const [name = '', ...rest] = path;
  if (rest.length === 0) {
    return atEnd(object, name);
  }
  const steps = compileSteps(stepsOf(source, object, name), ({ target }) => through(source, target, rest, atEnd));
  const [[{ isMany }, first]] = steps;
  return (record) => {
    const results = steps.flatMap(([step, test]) => step.follow(record).map(test));
    return results.length > 0 || isMany ? results.includes(true) : first(NO_RECORD);
  };
}

function quantified(source: Source, object: string, name: string, quantifier: string, filter: object): Test {
  const steps = compileSteps(stepsOf(source, object, name), ({ target }) => matcher(source, target, filter));
  // "Every record matches" is "none fails to match".
  const isSought = quantifier !== 'every';
  const exists: Test = (record) => steps.some(([step, test]) => step.follow(record).some((to) => test(to) === isSought));
  return quantifier === 'some' ? exists : not(exists);
}

function definedEntries(object: object): [string, unknown][] {
  return Object.entries(object).filter(([, value]) => value !== undefined);
}
