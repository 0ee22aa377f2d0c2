import { foldCase } from '../values/text.js';

const ANY_TEXT = Symbol('%');
const ANY_CHARACTER = Symbol('_');

/** Tests text against a `like` pattern. A regular expression could take exponential time over many `%`. */
export function like(pattern: string): (text: string) => boolean {
  const parts = Array.from(foldCase(pattern).matchAll(/\\([%_\\])|./gsu), ([part, escaped]) =>
    part === '%' ? ANY_TEXT : part === '_' ? ANY_CHARACTER : (escaped ?? part),
  );
  return (text) => matches(parts, Array.from(foldCase(text)));
}

function matches(parts: (string | symbol)[], characters: string[]): boolean {
  let part = 0;
  let at = 0;
  let fallback: { part: number; at: number } | undefined;
  while (at < characters.length) {
    if (parts[part] === ANY_TEXT) {
      fallback = { part: ++part, at };
    } else if (parts[part] === ANY_CHARACTER || parts[part] === characters[at]) {
      part++;
      at++;
    } else if (fallback) {
      part = fallback.part;
      at = ++fallback.at;
    } else {
      return false;
    }
  }
  return parts.slice(part).every((rest) => rest === ANY_TEXT);
}
