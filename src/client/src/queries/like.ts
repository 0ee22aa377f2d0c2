import { foldCase } from '../values/text.js';

/** What stands between two `%` of a pattern: code points, with `undefined` for each `_`. */
type Piece = (string | undefined)[];

/** Gives the place where a piece first ends in the text, looking from `start` on, or -1. */
type Finder = (text: string[], start: number) => number;

const WORD_BITS = 32;

/**
 * Tests text against a `like` pattern. The first and last pieces are tied to the ends of the text, and each other is matched at
 * its first place, so the text is gone through once. A regular expression could take exponential time over many `%`.
 */
export function like(pattern: string, fold = foldCase): (text: string) => boolean {
  const [first = [], ...others] = piecesOf(pattern, fold);
  const last = others.pop();
  const finders = others.filter((piece) => piece.length > 0).map(finderOf);
  return (value) => {
    const text = Array.from(fold(value));
    let at = standsAt(first, text, 0) ? first.length : -1;
    for (const find of finders) {
      at = at < 0 ? at : find(text, at);
    }
    if (!last || at < 0) {
      return at === text.length;
    }
    return at + last.length <= text.length && standsAt(last, text, text.length - last.length);
  };
}

/** Each run of plain text is folded by itself, since folding could turn a character into a wildcard. */
function piecesOf(pattern: string, fold: (text: string) => string): Piece[] {
  let piece: Piece = [];
  const pieces = [piece];
  for (const [part] of pattern.matchAll(/[%_]|(?:\\[%_\\]|[^%_])+/g)) {
    if (part === '%') {
      piece = [];
      pieces.push(piece);
    } else {
      piece.push(...(part === '_' ? [undefined] : fold(part.replace(/\\([%_\\])/g, '$1'))));
    }
  }
  return pieces;
}

function standsAt(piece: Piece, text: string[], start: number): boolean {
  return start + piece.length <= text.length && piece.every((part, place) => part === undefined || part === text[start + place]);
}

/**
 * Follows every partial match at once (the shift-and method): bit n of the state is set while the last n + 1 characters match
 * the start of the piece.
 */
function finderOf(piece: Piece): Finder {
  const wildcards = placesAccepting(piece, undefined);
  const places = new Map(Array.from(new Set(piece), (part) => [part, placesAccepting(piece, part)]));
  const lastBit = 1 << ((piece.length - 1) % WORD_BITS);
  return (text, start) => {
    const state = new Int32Array(wildcards.length);
    for (let at = start; at < text.length; at++) {
      const accepted = places.get(text[at]) ?? wildcards;
      for (let word = 0, carry = 1; word < state.length; word++) {
        const before = state[word] ?? 0;
        state[word] = ((before << 1) | carry) & (accepted[word] ?? 0);
        carry = before >>> (WORD_BITS - 1);
      }
      if ((state.at(-1) ?? 0) & lastBit) {
        return at + 1;
      }
    }
    return -1;
  };
}

/** The places of the piece that hold this character or a wildcard, as bits. */
function placesAccepting(piece: Piece, character: string | undefined): Int32Array {
  return Int32Array.from({ length: Math.ceil(piece.length / WORD_BITS) }, (_, word) =>
    piece
      .slice(word * WORD_BITS, (word + 1) * WORD_BITS)
      .reduce((bits, part, place) => (part === undefined || part === character ? bits | (1 << place) : bits), 0),
  );
}
