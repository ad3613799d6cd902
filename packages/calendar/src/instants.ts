import { dayOf, type Day } from './dates.ts';
import { DAY_SECONDS } from './ranges.ts';

const RFC_3339 = /^\d{4}-\d\d-\d\d[Tt ]\d\d:\d\d:\d\d(?:\.\d{1,30})?(?:[Zz]|[+-]\d\d(?::?\d\d)?)$/;

const twoDigits = (text: string, at: number) => (text.charCodeAt(at) - 48) * 10 + text.charCodeAt(at + 1) - 48;

/** Most times in a stream fall on the day of the one before. */
let recent: { digits: number; day: Day | undefined } = { digits: -1, day: undefined };

function dayIn(text: string): Day | undefined {
  const year = twoDigits(text, 0) * 100 + twoDigits(text, 2);
  const month = twoDigits(text, 5);
  const date = twoDigits(text, 8);
  const digits = year * 10_000 + month * 100 + date;
  if (digits !== recent.digits) recent = { digits, day: dayOf(year, month, date) };
  return recent.day;
}

/** Reads an RFC 3339 time, floored to the second; the offset may also be +0530 or +05. Undefined for anything else. */
export function parseInstant(text: string): number | undefined {
  if (!RFC_3339.test(text)) return undefined;
  const day = dayIn(text);
  const hour = twoDigits(text, 11);
  const minute = twoDigits(text, 14);
  const second = twoDigits(text, 17);
  const offset = offsetSeconds(text);
  if (day === undefined || offset === undefined || hour > 23 || minute > 59 || second > 60) return undefined;
  // A leap second belongs to the second before it.
  return day * DAY_SECONDS + hour * 3600 + minute * 60 + Math.min(second, 59) - offset;
}

function offsetSeconds(text: string): number | undefined {
  const last = text.length - 1;
  if (text[last] === 'Z' || text[last] === 'z') return 0;
  let at = last - 2;
  while (text[at] !== '+' && text[at] !== '-') at--;
  const hours = twoDigits(text, at + 1);
  const minutes = at === last - 2 ? 0 : twoDigits(text, last - 1);
  if (hours > 23 || minutes > 59) return undefined;
  return (text[at] === '-' ? -60 : 60) * (hours * 60 + minutes);
}

/** What `parseInstant` floors away, without trailing zeros, so that comparing the strings compares the times. */
export function subsecondDigits(text: string): string {
  return /\.(\d*[1-9])/.exec(text)?.[1] ?? '';
}

/** RFC 3339, in UTC. */
export function formatInstant(seconds: number): string {
  return `${new Date(seconds * 1000).toISOString().slice(0, 19)}Z`;
}

/** For a time that Meterline wrote itself. */
export const secondsOf = (instant: string) => parseInstant(instant) ?? 0;
