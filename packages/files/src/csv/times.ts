import { DAY_SECONDS, Zone, formatInstant, parseDate, parseInstant, type Day } from '@meterline/calendar';
import { EARLIEST, LATEST, invalid, quote } from '@meterline/contracts';
import type { ReadOptions } from '../types.ts';
import { Ambiguity, Convention } from './convention.ts';

type Parts = Record<string, string | undefined>;

const LONGEST_TIME = 100;
const TIMES_KEPT = 64;
const MONTHS = 'january february march april may june july august september october november december'.split(' ');

const WEEKDAY = '(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\\.?,? )?';
const ORDINAL = '(?:st|nd|rd|th|\\.)?';
const OFFSET = '(?<utc>z|utc|gmt)? ?(?:(?<sign>[+-])(?<offsetHours>\\d\\d?)(?::?(?<offsetMinutes>[0-5]\\d))?)?';
const SECONDS = '(?<second>\\d\\d)(?:[.,](?<fraction>\\d{1,30}))?';
const CLOCK = `(?:(?:t|,? (?:at )?)(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::${SECONDS})? ?(?:(?<half>[ap])\\.?m\\.?)? ?${OFFSET})?`;

const SPELLINGS = [
  `(?<year>\\d{4})[-/.年] ?(?<month>\\d\\d?)[-/.月] ?(?<date>\\d\\d?)日?${CLOCK}`,
  `(?<first>\\d\\d?)[-/.] ?(?<other>\\d\\d?)[-/.] ?(?<year>\\d{4}|\\d\\d)${CLOCK}`,
  `(?<date>\\d\\d?)${ORDINAL}[ /-]?(?<name>[a-z]{3,9})\\.?,?[ /-]?(?<year>\\d{4}|\\d\\d)${CLOCK}`,
  `(?<name>[a-z]{3,9})\\.?[ -](?<date>\\d\\d?)${ORDINAL},?[ -](?<year>\\d{4})${CLOCK}`,
  `(?<year>20\\d\\d)(?<month>\\d\\d)(?<date>\\d\\d)(?:t(?<hour>\\d\\d)(?<minute>\\d\\d)(?:${SECONDS})?${OFFSET})?`,
].map((spelling) => new RegExp(`^${WEEKDAY}${spelling}$`));

/** After the offset, Go writes the zone's abbreviation or the offset again, and perhaps a monotonic reading. */
const GO_SUFFIX = /(?<= [+-]\d{4}) (?:(?![ap]m)[a-z]{2,5}|[+-]\d\d(?:\d\d)?)(?: m=[+-]\d+\.\d+)?$/;

/** No clock, and too few digits for Unix time. */
export const isDateAlone = (text: string) => !text.includes(':') && !/\d{9}|\dt\d/i.test(text);

const withFraction = (instant: number, fraction: string | undefined) =>
  fraction ? formatInstant(instant).replace('Z', `.${fraction}Z`) : formatInstant(instant);

function matchSpelling(text: string): Parts | undefined {
  if (text.length > LONGEST_TIME) return undefined;
  // A zone's name in brackets only repeats the offset before it.
  const plain = text
    .toLowerCase()
    .replace(/\s+/g, ' ')
    .replace('−', '-')
    .replace(/(?<=[+-]\d\d:?\d\d) ?[[(].*[\])]$/, '')
    .replace(GO_SUFFIX, '');
  for (const spelling of SPELLINGS) {
    const parts = spelling.exec(plain)?.groups;
    if (parts) return parts;
  }
  return undefined;
}

/** Seconds since 1970, or milli-, micro- or nanoseconds. Ten digits that start like a date of this century could be 2026011509. */
function readEpoch(text: string): string | undefined {
  const match = /^(1\d{9})(?:((?:\d{3}){1,3})|[.,](\d{1,9}))?$/.exec(text);
  return match ? withFraction(Number(match[1]), match[2] ?? match[3]) : undefined;
}

function dayOf(year: string, month: number | string, date: string): Day | undefined {
  return parseDate(`${year.padStart(4, '20')}-${String(month).padStart(2, '0')}-${date.padStart(2, '0')}`);
}

function secondOfDay({ hour = '0', minute = '0', second = '0', half }: Parts): number | undefined {
  if (half && (Number(hour) < 1 || Number(hour) > 12)) return undefined;
  const hours = half ? (Number(hour) % 12) + (half === 'p' ? 12 : 0) : Number(hour);
  const seconds = hours * 3600 + Number(minute) * 60 + Math.min(Number(second), 59);
  return Number(minute) < 60 && Number(second) <= 60 && seconds <= DAY_SECONDS ? seconds : undefined;
}

function offsetSeconds({ utc, sign, offsetHours, offsetMinutes = '0' }: Parts): number | undefined {
  if (!sign) return utc ? 0 : undefined;
  return (sign === '-' ? -60 : 60) * (Number(offsetHours) * 60 + Number(offsetMinutes));
}

/** Reads the times of one file into RFC 3339. */
export class TimeReader {
  readonly order: Convention<'dmy' | 'mdy'>;
  private readonly zone: Zone | undefined;
  /** Neighbouring rows mostly have the same times. */
  private readonly recent = new Map<string, string>();

  constructor({ timeZone, dateOrder }: ReadOptions) {
    this.order = new Convention('--date-order', ['dmy', 'mdy'], dateOrder);
    this.zone = timeZone === undefined ? undefined : Zone.named(timeZone);
  }

  read(column: string, text: string): string {
    let time = this.recent.get(text);
    if (time !== undefined) return time;
    if (this.recent.size >= TIMES_KEPT) this.recent.clear();
    this.recent.set(text, (time = this.standard(column, text)));
    return time;
  }

  private standard(column: string, text: string): string {
    if (parseInstant(text) !== undefined) return text;
    const epoch = readEpoch(text);
    if (epoch) return epoch;
    const named = `${column} ${quote(text)}`;
    const parts = matchSpelling(text);
    if (!parts) {
      const hint = /^\d{5}([.,]\d+)?$/.test(text) ? "; if it is a spreadsheet's day number, format it as a date" : '';
      throw invalid(`${named} is not a time such as 2026-01-15T09:30:00Z${hint}`);
    }
    const [seconds, offset] = [secondOfDay(parts), offsetSeconds(parts)];
    const day = this.readDay(parts, column, text);
    if (day === undefined || seconds === undefined || Math.abs(offset ?? 0) >= DAY_SECONDS) {
      throw invalid(`${named} is not a real date and time`);
    }
    const wall = day * DAY_SECONDS + seconds;
    if (wall < EARLIEST - DAY_SECONDS || wall > LATEST) throw invalid(`${named} must be in the years 2000 to 2099`);
    if (offset !== undefined) return withFraction(wall - offset, parts.fraction);
    if (!this.zone) throw new Ambiguity(`${named} has no offset; name its zone with --time-zone, such as UTC`);
    if (parts.hour === undefined) return formatInstant(this.zone.startOfDay(day));
    return withFraction(onWallClock(this.zone, wall, named), parts.fraction);
  }

  /** Whether a date that has been read is the last of its month. */
  endsMonth(text: string): boolean {
    const day = this.readDay(matchSpelling(text) ?? {}, 'end', text);
    return day !== undefined && formatInstant((day + 1) * DAY_SECONDS).includes('-01T');
  }

  private readDay({ year = '', month, date = '', name, first, other = '' }: Parts, column: string, text: string) {
    if (name) return dayOf(year, MONTHS.findIndex((full) => full.startsWith(name)) + 1, date);
    if (first === undefined) return dayOf(year, month ?? '', date);
    if (year.length === 2 && !this.order.given) {
      throw new Ambiguity(`${column} ${quote(text)} has a two-digit year; if that comes last, ${this.order.advice}`);
    }
    const [dmy, mdy] = [dayOf(year, other, first), dayOf(year, first, other)];
    if (dmy === mdy) return dmy;
    if (dmy !== undefined && mdy !== undefined) {
      return this.order.decide(column, text, 'day first or month first') === 'dmy' ? dmy : mdy;
    }
    this.order.show(dmy === undefined ? 'mdy' : 'dmy', column, text);
    return dmy ?? mdy;
  }
}

function onWallClock(zone: Zone, wall: number, named: string): number {
  const offsets = new Set([zone.offsetSeconds(wall - DAY_SECONDS), zone.offsetSeconds(wall + DAY_SECONDS)]);
  const [offset, second] = [...offsets].filter((candidate) => zone.offsetSeconds(wall - candidate) === candidate);
  if (offset !== undefined && second === undefined) return wall - offset;
  const cause = offset === undefined ? 'is skipped' : 'happens twice';
  throw new Ambiguity(
    `${named} ${cause} when the clocks change in --time-zone ${zone.name}; write its offset after it`,
  );
}
