import { MAX_DIGITS } from './decimal.ts';

const POWERS = Array.from({ length: MAX_DIGITS + 1 }, (_, exponent) => 10n ** BigInt(exponent));

export const tenTo = (exponent: number) => POWERS[exponent] ?? 10n ** BigInt(exponent);

/** One, in the fixed-point scale in which usage is added up. Every accepted quantity is a whole number of its parts. */
export const UNIT = tenTo(MAX_DIGITS);

/** Scales a canonical decimal. */
export function toUnits(text: string): bigint {
  const point = text.indexOf('.');
  if (point < 0) return BigInt(text) * UNIT;
  const scale = POWERS[MAX_DIGITS - (text.length - point - 1)];
  if (scale === undefined) throw new RangeError(`${text} has more than ${MAX_DIGITS} decimals`);
  return BigInt(text.slice(0, point) + text.slice(point + 1)) * scale;
}

export function fromUnits(units: bigint): string {
  return units % UNIT === 0n ? (units / UNIT).toString() : trimZeros(withPoint(units, MAX_DIGITS));
}

/** Writes `scaled` / 10^`decimals` with exactly that many decimals. */
export function withPoint(scaled: bigint, decimals: number): string {
  if (scaled < 0n) return `-${withPoint(-scaled, decimals)}`;
  const digits = scaled.toString().padStart(decimals + 1, '0');
  return decimals ? `${digits.slice(0, -decimals)}.${digits.slice(-decimals)}` : digits;
}

export function trimZeros(text: string): string {
  if (!text.includes('.')) return text;
  let end = text.length;
  while (text[end - 1] === '0') end--;
  return text.slice(0, text[end - 1] === '.' ? end - 1 : end);
}
