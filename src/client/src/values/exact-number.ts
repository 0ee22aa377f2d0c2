const SYNTAX = /^(-?)(0|[1-9]\d*)(?:\.(\d+))?(?:[eE]([+-]?\d+))?$/;

/** A number that a JavaScript `number` would round, such as 9007199254740993. It travels as a JSON number. */
export class ExactNumber {
  /** @param text A number as JSON spells it. */
  constructor(readonly text: string) {
    if (!SYNTAX.test(text)) {
      throw new RangeError(`${JSON.stringify(text)} is not a number. Write it like 12, -0.5 or 1e30.`);
    }
  }

  toString(): string {
    return this.text;
  }

  /** Keeps the digits under `JSON.stringify`, as text. `stringifyJson` writes them as a number. */
  toJSON(): string {
    return this.text;
  }
}

/** What a number attribute holds: a `number` wherever that is exact. `Number(value)` and `String(value)` take both. */
export type Numeric = number | ExactNumber;

/** What a number attribute accepts. */
export type NumberInput = Numeric | bigint;

/** Reads a number as JSON spells it, without rounding. */
export function parseNumber(text: string): Numeric {
  const exact = new ExactNumber(text);
  const nearest = Number(text);
  return Number.isFinite(nearest) && compareNumbers(nearest, exact) === 0 ? nearest : exact;
}

export function isNumber(value: unknown): value is NumberInput {
  return Number.isFinite(value) || typeof value === 'bigint' || value instanceof ExactNumber;
}

/** Orders numbers by their decimal digits, as the server does. */
export function compareNumbers(left: NumberInput, right: NumberInput): number {
  if (typeof left === 'number' && typeof right === 'number') {
    return Math.sign(left - right) || 0;
  }
  const a = decompose(left);
  const b = decompose(right);
  if (a.sign !== b.sign) {
    return Math.sign(a.sign - b.sign);
  }
  const size = Math.sign(a.magnitude - b.magnitude) || Number(a.digits > b.digits) - Number(a.digits < b.digits);
  return a.sign * size || 0;
}

/** Adds by decimal digits, as the server does, so 0.1 and 0.2 make 0.3. */
export function addNumbers(left: NumberInput, right: NumberInput): Numeric {
  const terms = [decompose(left), decompose(right)];
  const exponent = Math.min(...terms.map(({ digits, magnitude }) => magnitude - digits.length));
  const sum = terms
    .map(({ sign, digits, magnitude }) => BigInt(sign) * BigInt(digits.padEnd(magnitude - exponent, '0')))
    .reduce((a, b) => a + b);
  return parseNumber(withPoint(sum, exponent));
}

/** Spells whole × 10^exponent with no exponent, and no zeros at the end of a fraction. */
function withPoint(whole: bigint, exponent: number): string {
  if (exponent >= 0) {
    return String(whole * 10n ** BigInt(exponent));
  }
  const digits = String(whole < 0 ? -whole : whole).padStart(1 - exponent, '0');
  return `${whole < 0 ? '-' : ''}${digits.slice(0, exponent)}.${digits.slice(exponent)}`.replace(/\.?0*$/, '');
}

/** The number as sign × 0.digits × 10^magnitude, with no zero at either end of the digits. */
function decompose(value: NumberInput) {
  const [, minus, whole = '', fraction = '', exponent = '0'] = SYNTAX.exec(String(value)) ?? [];
  const significant = (whole + fraction).replace(/^0+/, '');
  return {
    sign: significant === '' ? 0 : minus ? -1 : 1,
    digits: significant.replace(/0+$/, ''),
    magnitude: significant.length - fraction.length + Number(exponent),
  };
}
