import assert from 'node:assert/strict';
import { test } from 'node:test';
import { like } from '../../dist/queries/like.js';
import { Random } from '../support/random.js';

void test('a pattern matches what the same regular expression does, in pieces of any length', () => {
  const random = new Random('like');
  let matched = 0;

  for (let round = 0; round < 400; round++) {
    const text = Array.from({ length: random.below(100) }, () => random.pick(['a', 'a', 'b', '😀']));
    const parts = text.map((character) => (random.percent(20) ? '_' : random.percent(2) ? 'b' : character));
    for (let cuts = random.below(4); cuts > 0; cuts--) {
      parts.splice(random.pick([0, parts.length, random.below(parts.length + 1)]), random.below(5), '%');
    }
    const pattern = parts.join('');
    const expected = new RegExp(`^${pattern.replaceAll('_', '.').replaceAll('%', '.*')}$`, 'u').test(text.join(''));

    assert.equal(like(pattern)(text.join('')), expected, `${pattern} on ${text.join('')}`);
    matched += Number(expected);
  }
  assert.ok(matched > 100 && matched < 350, `${matched} patterns matched.`);
});

void test('a long piece that almost matches at every place is found where it does', () => {
  const matches = like(`%${'a_'.repeat(498)}b%`);
  const text = 'a'.repeat(200_000);

  assert.deepEqual([matches(text), matches(`${text}b`)], [false, true]);
});
