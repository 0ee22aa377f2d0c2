import { compareNumbers, ExactNumber, isNumber, parseNumber, type Numeric } from './exact-number.js';
import { randomId } from './ids.js';

/** Any JSON value, with its numbers exact. */
export type Json = null | boolean | string | Numeric | Json[] | { [key: string]: Json };

/** A double holds any 15 digits, unless the exponent is extreme. */
const MAY_ROUND = /[\d.]{16}|\d[eE][+-]?\d{3}/;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

/** Like `JSON.parse`, but a number that would be rounded becomes an `ExactNumber`. */
export function parseJson(text: string): unknown {
  if (!MAY_ROUND.test(text)) {
    return JSON.parse(text);
  }
  // `JSON.parse` would round long numbers, so each is first turned into a string with a random prefix, and turned back
  // afterwards. The prefix is random so that no real string can be taken for a number.
  const mark = randomId();
  const marked = text.replace(STRING_OR_NUMBER, (token) =>
    !token.startsWith('"') && MAY_ROUND.test(token) ? `"${mark}${token}"` : token,
  );
  return marked === text
    ? JSON.parse(text)
    : JSON.parse(marked, (_, value: unknown) =>
        typeof value === 'string' && value.startsWith(mark) ? parseNumber(value.slice(mark.length)) : value,
      );
}

/** Like `JSON.stringify`, but `ExactNumber` and `bigint` are written as numbers, and NaN is an error rather than null. */
export function stringifyJson(value: unknown, indent?: number): string {
  let mark: string | undefined;
  function replace(this: Record<string, unknown>, key: string, converted: unknown): unknown {
    const original = this[key];
    if (original instanceof ExactNumber || typeof original === 'bigint') {
      mark ??= randomId();
      return mark + String(original);
    }
    if (converted === null ? original instanceof Date : typeof original === 'number' && !Number.isFinite(original)) {
      throw new RangeError(`"${key}" is ${String(original)}, which JSON cannot hold.`);
    }
    return converted;
  }
  const text = JSON.stringify(value, replace, indent);
  return mark === undefined ? text : text.replace(new RegExp(`"${mark}([^"]+)"`, 'g'), '$1');
}

/** Whether two JSON values are equal. Null and undefined both mean missing. */
export function sameJson(left: unknown, right: unknown): boolean {
  if (left === right || left == null || right == null) {
    return (left ?? null) === (right ?? null);
  }
  if (isNumber(left) && isNumber(right)) {
    return compareNumbers(left, right) === 0;
  }
  if (typeof left !== 'object' || typeof right !== 'object' || Array.isArray(left) !== Array.isArray(right)) {
    return false;
  }
  const others = new Map<string, unknown>(Object.entries(right));
  const entries = Object.entries(left);
  return entries.length === others.size && entries.every(([key, value]) => others.has(key) && sameJson(value, others.get(key)));
}
