// Writes the table by which $search folds text, for the server and for the client, from this Node's Unicode data.
// The table is checked in, so that a search gives the same answer whatever Unicode data a machine has.
// Indexes on folded text store what it gives, so the checked-in table must never change. TextFoldingTests pins it.
import { writeFileSync } from 'node:fs';

/** Letters that readers take for others with an accent, or for two, though Unicode does not decompose them. */
const LETTERS = { æ: 'ae', đ: 'd', ħ: 'h', ł: 'l', ø: 'o', œ: 'oe', ŧ: 't' };

/** A mark of each combining class that spells a sound: the voicing of kana, the virama, and vowels of four scripts. */
const SOUNDS = [...'\u3099\u094d\u0c55\u0c56\u0e38\u0eb8\u0f71\u0f72\u0f74'];

const staysInOrder = (first, second) => (first + second).normalize('NFD') === first + second;
const isAccent = (mark) =>
  (mark === '\u0345' || !staysInOrder('\u0345', mark)) &&
  !SOUNDS.some((sound) => staysInOrder(sound, mark) && staysInOrder(mark, sound));

function fold(text) {
  const folded = [...text.normalize('NFKD')]
    .filter((character) => !isAccent(character))
    .map((character) => LETTERS[character] ?? character.toUpperCase().toLowerCase())
    .join('');
  return folded === text ? text : fold(folded);
}

const hex = (code) => code.toString(16);
const codesOf = (text) => [...text].map((character) => character.codePointAt(0));
const runs = [];
const pairs = [];

for (let code = 0; code <= 0x10ffff; code++) {
  // Surrogates are not characters, and Hangul syllables are put together by arithmetic.
  if (code >= 0xac00 && code <= 0xdfff) {
    continue;
  }
  const character = String.fromCodePoint(code);
  const folded = fold(character);
  const parts = [...character.normalize('NFD')];
  if (parts.length > 1 && folded === parts.join('') && character.normalize('NFC') === character) {
    const start = parts.slice(0, -1).join('').normalize('NFC');
    pairs.push(`${codesOf(start + parts.at(-1)).map(hex).join('.')}:${hex(code)}`);
  }
  if (folded !== character) {
    extendRuns(code, codesOf(folded));
  }
}

function extendRuns(code, to) {
  const run = runs.at(-1);
  const follows = run?.last === code - 1;
  if (follows && run.sign === ':' && run.to.join() === to.join()) {
    run.last = code;
  } else if (follows && (run.sign === '+' || run.first === run.last) && to.length === 1 && run.to.length === 1 &&
    to[0] - run.to[0] === code - run.first) {
    Object.assign(run, { last: code, sign: '+' });
  } else {
    runs.push({ first: code, last: code, sign: ':', to });
  }
}

const entries = runs.map(
  ({ first, last, sign, to }) => `${hex(first)}${last > first ? `-${hex(last)}` : ''}${sign}${to.map(hex).join('.')}`,
);
const lines = [...entries, ...pairs].join(' ').match(/\S.{0,124}(?= |$)/g).join('\n');
const heading = [
  `Written by scripts/folding.mjs from Unicode ${process.versions.unicode}. Code points are hexadecimal.`,
  'c0-c5:61 folds each of a range to "a", 41-5a+61 folds a range to one that starts at "a", 300-34e: drops a range,',
  'df:73.73 folds one character to two, and 304b.3099:304c joins two folded characters into one.',
];
const comment = (sign) => heading.map((line) => `${sign} ${line}\n`).join('');
const write = (path, text) => writeFileSync(new URL(`../src/${path}`, import.meta.url), text);
write('Relate/Basics/Values/TextFolding.txt', `${comment('#')}${lines}\n`);
write('client/src/values/folding-table.ts', `${comment('//')}export const FOLDING_TABLE: string = \`\n${lines}\n\`;\n`);
