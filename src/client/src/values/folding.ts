import { FOLDING_TABLE } from './folding-table.js';

/** A Hangul syllable's code is worked out from those of its consonant, its vowel and its ending. */
const SYLLABLES = 0xac00;
const CONSONANTS = { first: 0x1100, count: 19 };
const VOWELS = { first: 0x1161, count: 21 };
const ENDINGS = { first: 0x11a7, count: 28 };

/** What a character, or a pair of folded ones, becomes. */
let table: Map<string, string> | undefined;

/**
 * One spelling whatever the letter case, accents and Unicode normal form: "Crème" becomes "creme". It goes by the server's
 * table, because `normalize` varies with the JavaScript engine.
 */
export function foldText(text: string): string {
  if (!/[\u0080-\uffff]/.test(text)) {
    return text.toLowerCase();
  }
  table ??= readTable();
  const folded: string[] = [];
  for (const character of text) {
    for (const part of table.get(character) ?? character) {
      const last = folded.at(-1);
      const joined = last && (table.get(last + part) ?? joinHangul(last.charCodeAt(0), part.charCodeAt(0)));
      if (joined) {
        folded.pop();
      }
      folded.push(joined ?? part);
    }
  }
  return folded.join('');
}

function joinHangul(first: number, second: number): string | undefined {
  const [consonant, syllable] = [first - CONSONANTS.first, first - SYLLABLES];
  const [vowel, ending] = [second - VOWELS.first, second - ENDINGS.first];
  if (consonant >= 0 && consonant < CONSONANTS.count && vowel >= 0 && vowel < VOWELS.count) {
    return String.fromCharCode(SYLLABLES + (consonant * VOWELS.count + vowel) * ENDINGS.count);
  }
  const isOpen = syllable >= 0 && syllable < CONSONANTS.count * VOWELS.count * ENDINGS.count && syllable % ENDINGS.count === 0;
  return isOpen && ending > 0 && ending < ENDINGS.count ? String.fromCharCode(first + ending) : undefined;
}

function readTable(): Map<string, string> {
  const read = new Map<string, string>();
  for (const entry of FOLDING_TABLE.trim().split(/\s+/)) {
    const [from = [], to = []] = entry.split(/[:+]/).map((side) => side.match(/\w+/g)?.map((code) => parseInt(code, 16)));
    if (/\..*:/.test(entry)) {
      read.set(String.fromCodePoint(...from), String.fromCodePoint(...to));
      continue;
    }
    const [first = 0, last = first] = from;
    for (let code = first; code <= last; code++) {
      const shift = entry.includes('+') ? code - first : 0;
      read.set(String.fromCodePoint(code), String.fromCodePoint(...to.map((target) => target + shift)));
    }
  }
  return read;
}
