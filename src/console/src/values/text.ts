import { parseJson, parseNumber, stringifyJson } from '@relate-functions/client';
import { InputError } from '../forms/issues';

interface Typed {
  name: string;
  type: string;
}

/** A value as a form holds it. */
export function toText({ type }: Pick<Typed, 'type'>, value: unknown): string {
  if (value === undefined || value === null) {
    return '';
  }
  return typeof value === 'string' && type !== 'json' ? value : stringifyJson(value, 2);
}

/** What a form's text stands for. Empty text is null, which clears an attribute. The server judges all the rest. */
export function fromText({ name, type }: Typed, text: string): unknown {
  const typed = type === 'text' || type === 'select' ? text : text.trim();
  if (typed === '') {
    return null;
  }
  try {
    return type === 'number' ? parseNumber(typed) : type === 'json' || type === 'boolean' ? parseJson(typed) : typed;
  } catch (error) {
    const { message } = error as Error;
    throw new InputError([{ path: name, message: type === 'number' ? message : `This is not JSON: ${message}` }]);
  }
}

/** Shows a date in UTC and drops a zero time or seconds: `2024-05-01`, or `2024-05-01 09:30 UTC`. */
export function dateText(iso: string): string {
  const [day = '', time = ''] = iso.split('T');
  const clock = time.replace(/(:00)?\.000Z$|Z$/, '');
  return clock === '00:00' ? day : `${day} ${clock} UTC`;
}
