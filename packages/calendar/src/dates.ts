import { DAY_SECONDS } from './ranges.ts';

/** A date on the wall calendar, as days since 1970-01-01. It has no zone. */
export type Day = number;

const DAY_MS = DAY_SECONDS * 1000;

/** Undefined for a date that does not exist. Months count from 1. */
export function dayOf(year: number, month: number, date: number): Day | undefined {
  if (year < 100 || month < 1 || month > 12 || date < 1) return undefined;
  const ms = Date.UTC(year, month - 1, date);
  return date <= 28 || ms < Date.UTC(year, month, 1) ? ms / DAY_MS : undefined;
}

export function parseDate(text: string): Day | undefined {
  const match = /^(\d{4})-(\d\d)-(\d\d)$/.exec(text);
  return match ? dayOf(Number(match[1]), Number(match[2]), Number(match[3])) : undefined;
}

export function formatDate(day: Day): string {
  return new Date(day * DAY_MS).toISOString().slice(0, 10);
}

/** Lands on `date` (by default that of `day`), or on the last day of a month that is too short. */
export function addMonths(day: Day, months: number, date?: number): Day {
  const from = new Date(day * DAY_MS);
  const year = from.getUTCFullYear();
  const month = from.getUTCMonth() + months;
  return Math.min(Date.UTC(year, month, date ?? from.getUTCDate()), Date.UTC(year, month + 1, 0)) / DAY_MS;
}
