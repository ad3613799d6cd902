import { addMonths, parseDate, type Day } from '@meterline/calendar';
import type { Term } from '@meterline/contracts';

export function toDay(date: string): Day {
  const day = parseDate(date);
  if (day === undefined) throw new RangeError(`${date} is not a date`);
  return day;
}

/** `end` is the first day after the term, or Infinity. */
export function termDays({ start, months }: Term): { first: Day; end: Day } {
  const first = toDay(start);
  return { first, end: months === undefined ? Infinity : addMonths(first, months) };
}
