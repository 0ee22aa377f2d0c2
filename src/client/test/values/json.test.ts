import assert from 'node:assert/strict';
import { test } from 'node:test';
import { compareNumbers, ExactNumber, parseJson, parseNumber, sameJson, stringifyJson } from '@relate-functions/client';

void test('numbers that a double would round pass through unchanged', () => {
  for (const number of ['9007199254740993', '-9007199254740993', '0.12345678901234567890123', '1e+399', '1e-399']) {
    const text = `{"deep":[{"value":${number}}]}`;

    assert.deepEqual(parseJson(text), { deep: [{ value: new ExactNumber(number) }] });
    assert.equal(stringifyJson(parseJson(text)), text);
  }
});

void test('numbers that a double holds stay plain, however they are spelled', () => {
  const parsed = parseJson('[0.1, 9007199254740992, 0.30000000000000004, 1.50000000000000000, 1e300]');

  assert.deepEqual(parsed, [0.1, 9007199254740992, 0.30000000000000004, 1.5, 1e300]);
});

void test('digits inside text and keys stay text', () => {
  const text = String.raw`{"9007199254740993":"a \"9007199254740993\" b\\","__proto__":9007199254740993}`;

  assert.equal(stringifyJson(parseJson(text)), text);
});

void test('a bigint is written as a number', () => {
  assert.equal(stringifyJson({ value: 2n ** 64n }), '{"value":18446744073709551616}');
});

void test('a value that JSON would turn into null is refused by name', () => {
  assert.throws(() => stringifyJson({ price: NaN }), /"price" is NaN/);
  assert.throws(() => stringifyJson({ due: new Date('never') }), /"due" is Invalid Date/);
  assert.throws(() => parseNumber('1,5'), /"1,5" is not a number/);
});

void test('numbers are ordered by their digits', () => {
  const ascending = [
    '-1e399',
    '-9007199254740993',
    '-9007199254740992',
    '-0.5',
    '0',
    '1e-399',
    '0.1',
    '0.100000000000000001',
    '2',
  ];
  const numbers = ascending.map(parseNumber);

  numbers.forEach((left, i) => numbers.forEach((right, j) => assert.equal(compareNumbers(left, right), Math.sign(i - j))));
});

void test('equality ignores the order of keys and the spelling of numbers', () => {
  assert.ok(sameJson({ a: 1, b: [new ExactNumber('2.0')] }, { b: [2], a: 1 }));
  assert.ok(!sameJson({ a: null }, { b: null }));
  assert.ok(!sameJson([], {}));
  assert.ok(!sameJson(new ExactNumber('9007199254740993'), 9007199254740992));
});
