// Hours, days and periods, found by reading the wall clock every quarter of an hour.
import type { Account, Span } from './scenario.ts';

const QUARTER = 900;
export const DAY = 86_400;
export const NEVER = 1e11;
const formats = new Map<string, Intl.DateTimeFormat>();
const readings = new Map<string, string>();
const dayStarts = new Map<string, number>();

interface Cache<Key, Value> {
  get(key: Key): Value | undefined;
  set(key: Key, value: Value): unknown;
}

export function remembered<Key, Value>(cache: Cache<Key, Value>, key: Key, compute: () => Value): Value {
  const value = cache.get(key) ?? compute();
  cache.set(key, value);
  return value;
}

/** Such as `2026-03-08 01:45`. */
function wall(timeZone: string, time: number): string {
  const create = () => new Intl.DateTimeFormat('sv-SE', { timeZone, dateStyle: 'short', timeStyle: 'short' });
  return remembered(readings, timeZone + time, () => remembered(formats, timeZone, create).format(time * 1000));
}

export const seconds = (text: string): number => Date.parse(text) / 1000;
export const instant = (time: number, millis = 0): string => new Date(time * 1000 + millis).toISOString();
export const dateAt = (zone: string, time: number): string => wall(zone, time - (time % QUARTER)).slice(0, 10);
export const plusDays = (date: string, days: number): string => instant(seconds(date) + days * DAY).slice(0, 10);
export const daysBetween = (from: string, to: string): number => (seconds(to) - seconds(from)) / DAY;

export function plusMonths(date: string, months: number, day = Number(date.slice(8))): string {
  const [year, month] = [Number(date.slice(0, 4)), Number(date.slice(5, 7)) - 1 + months];
  const last = new Date(Date.UTC(year, month + 1, 0)).getUTCDate();
  return instant(Date.UTC(year, month, Math.min(day, last)) / 1000).slice(0, 10);
}

export function dayStart(zone: string, date: string): number {
  return remembered(dayStarts, zone + date, () => {
    let time = seconds(date) - 15 * 3600;
    while (dateAt(zone, time) < date) time += QUARTER;
    return time;
  });
}

export const moment = (zone: string, text: string): number =>
  text.includes('T') ? seconds(text) : dayStart(zone, text);

export function hourAt(zone: string, time: number): Span {
  let start = time - (time % QUARTER);
  let end = start + QUARTER;
  while (!wall(zone, start).endsWith(':00')) start -= QUARTER;
  while (!wall(zone, end).endsWith(':00')) end += QUARTER;
  return { start, end };
}

export function periodAt({ timeZone, billingDay }: Pick<Account, 'timeZone' | 'billingDay'>, time: number): Span {
  const boundary = (months: number) => dayStart(timeZone, plusMonths(dateAt(timeZone, time), months, billingDay));
  return boundary(0) <= time ? { start: boundary(0), end: boundary(1) } : { start: boundary(-1), end: boundary(0) };
}
