import { parseJson, parseNumber, stringifyJson } from '@relate-functions/client';
import { InputError } from '../forms/issues';
import { itemOf } from '../model/field';

interface Typed {
  name: string;
  type: string;
  many?: boolean;
}

const HELD_AS_JSON = ['json', 'boolean', 'file'];

/** A value as a form holds it. */
export function toText({ type, many }: Omit<Typed, 'name'>, value: unknown): string {
  if (value === undefined || value === null) {
    return '';
  }
  if (many && Array.isArray(value)) {
    return joinTexts(value.map((item) => toText({ type }, item)));
  }
  return typeof value === 'string' && type !== 'json' ? value : stringifyJson(value, 2);
}

/** What a form's text stands for. Empty text is null, which clears an attribute. The server judges all the rest. */
export function fromText(field: Typed, text: string): unknown {
  const { name, type, many } = field;
  if (many) {
    const values = splitTexts(text).flatMap((item) => fromText(itemOf(field), item) ?? []);
    return values.length > 0 ? values : null;
  }
  const typed = type === 'text' || type === 'select' ? text : text.trim();
  if (typed === '') {
    return null;
  }
  try {
    return type === 'number' ? parseNumber(typed) : HELD_AS_JSON.includes(type) ? parseJson(typed) : typed;
  } catch (error) {
    const { message } = error as Error;
    throw new InputError([{ path: name, message: type === 'number' ? message : `This is not JSON: ${message}` }]);
  }
}

/** A form holds many values as one text: a JSON array of their texts, or nothing if there are none. */
export function joinTexts(texts: string[]): string {
  return texts.length > 0 ? JSON.stringify(texts) : '';
}

export function splitTexts(text: string): string[] {
  return text === '' ? [] : (JSON.parse(text) as string[]);
}

/** Shows a date in UTC and drops a zero time or seconds: `2024-05-01`, or `2024-05-01 09:30 UTC`. */
export function dateText(iso: string): string {
  const [day = '', time = ''] = iso.split('T');
  const clock = time.replace(/(:00)?\.000Z$|Z$/, '');
  return clock === '00:00' ? day : `${day} ${clock} UTC`;
}
