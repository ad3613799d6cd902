/** An exact number. The model has arithmetic of its own, so that a fault in the engine's cannot hide in both. */
export class Q {
  readonly n: bigint;
  readonly d: bigint;

  constructor(n: bigint, d = 1n) {
    let [a, b] = [n < 0n ? -n : n, d];
    while (b) [a, b] = [b, a % b];
    this.n = n / a;
    this.d = d / a;
  }

  plus(other: Q): Q {
    return new Q(this.n * other.d + other.n * this.d, this.d * other.d);
  }

  minus(other: Q): Q {
    return new Q(this.n * other.d - other.n * this.d, this.d * other.d);
  }

  times(other: Q): Q {
    return new Q(this.n * other.n, this.d * other.d);
  }

  /** `other` is above 0. */
  over(other: Q): Q {
    return new Q(this.n * other.d, this.d * other.n);
  }

  negated(): Q {
    return new Q(-this.n, this.d);
  }

  above(other: Q): boolean {
    return this.n * other.d > other.n * this.d;
  }

  /** Of a number that is not negative. */
  ceil(): Q {
    return new Q((this.n + this.d - 1n) / this.d);
  }

  /** Half away from zero. */
  round(decimals: number): Q {
    const scale = 10n ** BigInt(decimals);
    const sign = this.n < 0n ? -1n : 1n;
    return new Q(sign * ((2n * sign * this.n * scale + this.d) / (2n * this.d)), scale);
  }

  /** Without trailing zeros. */
  text(decimals = 10): string {
    const { n, d } = this.round(decimals);
    const digits = String(((n < 0n ? -n : n) * 10n ** BigInt(decimals)) / d).padStart(decimals + 1, '0');
    return `${n < 0n ? '-' : ''}${digits.slice(0, -decimals)}.${digits.slice(-decimals)}`.replace(/\.?0*$/, '');
  }
}

export function q(value: string | number): Q {
  const [whole, fraction = ''] = String(value).split('.');
  return new Q(BigInt(`${whole}${fraction}`), 10n ** BigInt(fraction.length));
}

export const ZERO = q(0);
export const least = (a: Q, b: Q): Q => (a.above(b) ? b : a);
export const most = (a: Q, b: Q): Q => (a.above(b) ? a : b);
export const total = (values: readonly Q[]): Q => values.reduce((sum, value) => sum.plus(value), ZERO);
export const ascending = (a: Q, b: Q): number => Number(a.above(b)) - Number(b.above(a));
export const HOUR = q(3600);
