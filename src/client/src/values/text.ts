/** Dotless i and long s: their capitals are plain I and S, but the server does not take them for i and s. */
const UNFOLDED = '\u0131\u017f';

/** One spelling for all letter cases. Like the server it maps one character to one, so ß is not ss. */
export function foldCase(text: string): string {
  return text.replace(/[A-Z]+|[\u0080-\u{10ffff}]/gu, (letters) => {
    if (UNFOLDED.includes(letters)) {
      return letters;
    }
    const upper = ifSameLength(letters.toUpperCase(), letters);
    return ifSameLength(upper.toLowerCase(), upper);
  });
}

/** Orders text by code point. The `<` operator would put emoji below U+E000. */
export function compareText(left: string, right: string): number {
  let at = 0;
  while (at < left.length && left[at] === right[at]) {
    at++;
  }
  return (left.codePointAt(at) ?? -1) - (right.codePointAt(at) ?? -1);
}

function ifSameLength(mapped: string, original: string): string {
  return mapped.length === original.length ? mapped : original;
}
