// Checks of single fields. They run for every event, where a schema library would cost more than the metering.
import { parseInstant } from '@meterline/calendar';
import { DecimalError, canonicalDecimal } from '@meterline/money';
import { EARLIEST, LATEST, LIMITS } from './limits.ts';
import { Rejection, invalid, quote } from './rejection.ts';

export type Fields = Record<string, unknown>;

export const isAbsent = (value: unknown): value is null | undefined => value === undefined || value === null;

export const isObject = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export function wrong(field: string, value: unknown, expected: string): Rejection {
  return invalid(isAbsent(value) ? `${field} is missing` : `${field} must be ${expected}, not ${quote(value)}`);
}

export function readObject(field: string, value: unknown): Fields {
  if (!isObject(value)) throw wrong(field, value, 'an object');
  return value;
}

/** Half a surrogate pair has no UTF-8 form, so two names that differ in one would become the same key. */
export const isWellFormed = (text: string) => (text as string & { isWellFormed(): boolean }).isWellFormed();

export const isName = (value: unknown): value is string =>
  typeof value === 'string' && value !== '' && value.length <= LIMITS.nameLength && isWellFormed(value);

export function readName(field: string, value: unknown): string {
  if (typeof value !== 'string' || value === '') throw wrong(field, value, 'a non-empty string');
  if (value.length > LIMITS.nameLength) {
    throw new Rejection('too_large', `${field} has ${value.length} characters; the limit is ${LIMITS.nameLength}`);
  }
  if (!isWellFormed(value)) throw invalid(`${field} is not valid Unicode`);
  return value;
}

export function readOptionalName(field: string, value: unknown): string {
  return isAbsent(value) || value === '' ? '' : readName(field, value);
}

/** Undefined for anything but a whole number, or the digits of one, from `least` to `most`. */
export function wholeNumber(value: unknown, least: number, most: number): number | undefined {
  const number = typeof value === 'string' && /^-?\d+$/.test(value) ? Number(value) : value;
  return typeof number === 'number' && Number.isInteger(number) && number >= least && number <= most
    ? number
    : undefined;
}

export function readAnyTime(field: string, value: unknown): number {
  const time = typeof value === 'string' ? parseInstant(value) : undefined;
  if (time === undefined) throw wrong(field, value, 'an RFC 3339 time with an offset, such as 2026-01-15T09:30:00Z');
  return time;
}

export function readTime(field: string, value: unknown): number {
  const time = readAnyTime(field, value);
  if (time < EARLIEST || time >= LATEST) throw wrong(field, value, 'in the years 2000 to 2099');
  return time;
}

/** What flooring takes from a valid time, to nine digits. All of a leap second is the last instant of the one before. */
export function nanosecondsOf(text: string): number {
  if (text[17] === '6') return 999_999_999;
  if (text[19] !== '.') return 0;
  let nanoseconds = 0;
  for (let at = 20, scale = 100_000_000; scale >= 1; at++, scale /= 10) {
    const digit = text.charCodeAt(at) - 48;
    if (!(digit >= 0 && digit <= 9)) break;
    nanoseconds += digit * scale;
  }
  return nanoseconds;
}

const QUANTITIES_KEPT = 10_000;
const quantities = new Map<string, string>();

/** Open usage holds a quantity for every change, so equal ones share a string, which holds on to no event's text. */
function recallDecimal(text: string): string {
  let canonical = quantities.get(text);
  if (canonical === undefined) {
    canonical = ` ${canonicalDecimal(text)}`.slice(1);
    if (quantities.size >= QUANTITIES_KEPT) quantities.clear();
    quantities.set(text === canonical ? canonical : text, canonical);
  }
  return canonical;
}

export function readDecimal(field: string, value: unknown): string {
  if (typeof value !== 'string' && typeof value !== 'number') throw wrong(field, value, 'a decimal number');
  try {
    return recallDecimal(String(value));
  } catch (error) {
    throw error instanceof DecimalError ? invalid(`${field} ${quote(value)} ${error.message}`) : error;
  }
}

export function readQuantity(field: string, value: unknown): string {
  const quantity = readDecimal(field, value);
  if (quantity[0] === '-') throw invalid(`${field} must not be negative, but is ${quantity}`);
  return quantity;
}
