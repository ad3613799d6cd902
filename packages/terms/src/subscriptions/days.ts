import { addMonths, parseDate, type Day } from '@meterline/calendar';
import type { Term } from '@meterline/contracts';

export function toDay(date: string): Day {
  const day = parseDate(date);
  if (day === undefined) throw new RangeError(`${date} is not a date`);
  return day;
}

/** How many terms of `months` have started by a day. */
export function termsStarted(first: Day, months: number, day: Day): number {
  let count = Math.max(0, Math.floor((day - first) / (31 * months)));
  while (addMonths(first, count * months) <= day) count++;
  return count;
}

/** `end` is the first day after the term and all its renewals, or Infinity. */
export function termDays({ start, months, renew, renewUntil }: Term): { first: Day; end: Day } {
  const first = toDay(start);
  if (months === undefined || (renew && renewUntil === undefined)) return { first, end: Infinity };
  const terms = renew && renewUntil !== undefined ? termsStarted(first, months, toDay(renewUntil) - 1) : 1;
  return { first, end: addMonths(first, Math.max(1, terms) * months) };
}
