import { Decimal } from './decimal.ts';
import { UNIT, tenTo, trimZeros, withPoint } from './units.ts';

type Operand = Fraction | string | number | bigint;

/** Reducing costs more than the arithmetic, so it waits until a denominator is this large. */
const REDUCE_ABOVE = 1n << 400n;

function gcd(a: bigint, b: bigint): bigint {
  while (b) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
}

/** An exact ratio. Seconds over 3600 and days over a cycle have no finite decimal, so bills are worked out in these. */
export class Fraction {
  static readonly ZERO = new Fraction(0n, 1n);

  private constructor(
    private readonly top: bigint,
    private readonly bottom: bigint,
  ) {}

  /** From a plain decimal string or a whole number. A number with a fractional part throws. */
  static of(value: Operand): Fraction {
    if (value instanceof Fraction) return value;
    if (typeof value !== 'string') return new Fraction(BigInt(value), 1n);
    const point = value.indexOf('.');
    if (point < 0) return new Fraction(BigInt(value), 1n);
    return new Fraction(BigInt(value.slice(0, point) + value.slice(point + 1)), tenTo(value.length - point - 1));
  }

  static ofUnits(units: bigint): Fraction {
    return new Fraction(units, UNIT);
  }

  static ofRatio(text: string): Fraction {
    const [top = '', bottom = '1'] = text.split('/');
    return Fraction.ratio(BigInt(top), BigInt(bottom));
  }

  static sum(values: Iterable<Fraction>): Fraction {
    let total = Fraction.ZERO;
    for (const value of values) total = total.plus(value);
    return total;
  }

  private static ratio(top: bigint, bottom: bigint): Fraction {
    if (bottom === 0n) throw new RangeError('division by zero');
    if (bottom < 0n) return Fraction.ratio(-top, -bottom);
    if (top === 0n) return Fraction.ZERO;
    if (bottom < REDUCE_ABOVE) return new Fraction(top, bottom);
    const common = gcd(top, bottom);
    return new Fraction(top / common, bottom / common);
  }

  plus(value: Operand): Fraction {
    const { top, bottom } = Fraction.of(value);
    if (bottom === this.bottom) return Fraction.ratio(this.top + top, bottom);
    return Fraction.ratio(this.top * bottom + top * this.bottom, this.bottom * bottom);
  }

  minus(value: Operand): Fraction {
    const { top, bottom } = Fraction.of(value);
    return this.plus(new Fraction(-top, bottom));
  }

  times(value: Operand): Fraction {
    const { top, bottom } = Fraction.of(value);
    return Fraction.ratio(this.top * top, this.bottom * bottom);
  }

  over(value: Operand): Fraction {
    const { top, bottom } = Fraction.of(value);
    return Fraction.ratio(this.top * bottom, this.bottom * top);
  }

  compare(value: Operand): number {
    const { top, bottom } = Fraction.of(value);
    const difference = this.top * bottom - top * this.bottom;
    return difference < 0n ? -1 : difference > 0n ? 1 : 0;
  }

  min(value: Operand): Fraction {
    return this.compare(value) <= 0 ? this : Fraction.of(value);
  }

  max(value: Operand): Fraction {
    return this.compare(value) >= 0 ? this : Fraction.of(value);
  }

  isZero(): boolean {
    return this.top === 0n;
  }

  ceil(): Fraction {
    return new Fraction(this.top / this.bottom + (this.top % this.bottom > 0n ? 1n : 0n), 1n);
  }

  /** In the fixed-point scale of usage, cut off towards zero. */
  floorUnits(): bigint {
    return (this.top * UNIT) / this.bottom;
  }

  /** Rounds half away from zero, and writes every decimal. */
  toFixed(decimals: number): string {
    const twice = (2n * this.top * tenTo(decimals)) / this.bottom;
    return withPoint((twice + (twice < 0n ? -1n : 1n)) / 2n, decimals);
  }

  /** Rounds half away from zero, and drops trailing zeros. Ten decimals is the form of a published quantity. */
  toText(decimals = 10): string {
    return trimZeros(this.toFixed(decimals));
  }

  /** The exact value in lowest terms, such as "2/3". */
  toRatio(): string {
    const common = gcd(this.top, this.bottom);
    return `${this.top / common}/${this.bottom / common}`;
  }

  round(decimals: number): Decimal {
    return new Decimal(this.toFixed(decimals));
  }
}
