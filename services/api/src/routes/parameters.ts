import { DAY_SECONDS, parseDate, parseInstant } from '@meterline/calendar';
import { EARLIEST, LATEST } from '@meterline/contracts';
import type { AccountView } from '@meterline/engine';
import { z } from 'zod';
import { Problem } from '../problem.ts';
import { checkMatch } from './etags.ts';
import { waitSecondsOf } from './prefer.ts';
import type { Call } from './route.ts';

export function wholeNumber(min: number, max: number) {
  const message = `must be a whole number from ${min} to ${max}`;
  return z.coerce.number(message).int(message).min(min, message).max(max, message);
}

export const text = (description: string) => z.string('must be given once').optional().describe(description);

export const flag = (description: string) =>
  z
    .enum(['true', 'false'], 'must be true or false')
    .default('false')
    .transform((value) => value === 'true')
    .describe(description);

export const dryRun = flag('Only tells what it would do, and what that comes to in money.');

/** A plus sign that was not escaped arrives as a space. */
const withPlus = (time: string) => time.replace(/ (?=\d\d:\d\d$)/, '+');

export const instant = (description: string) =>
  z
    .string('must be given once')
    .transform((given) => (given === 'now' ? ('now' as const) : (parseInstant(withPlus(given)) ?? NaN)))
    .refine(
      (at) => at === 'now' || (at >= EARLIEST && at <= LATEST),
      'must be "now" or an RFC 3339 time with an offset',
    )
    .optional()
    .describe(`${description} An RFC 3339 time, or \`now\`.`);

export const from = instant('When what is edited in place takes effect. By default, at the horizon.');

/** A dry run answers after about this long, with the accounts that it has priced by then. */
const PRICING_MS = 30_000;

export function writeOptions({ caller, query, headers }: Call<{ dryRun: boolean }>) {
  const [ifMatch, waitSeconds] = [headers['if-match'], waitSecondsOf(headers.prefer)];
  return {
    by: caller.name,
    dryRun: query.dryRun,
    checkVersion: ifMatch === undefined ? undefined : (version: number) => checkMatch(ifMatch, version),
    waitMs: waitSeconds === undefined ? undefined : waitSeconds * 1000,
    pricingMs: PRICING_MS,
  };
}

export const limit = (usual: number, most: number) =>
  wholeNumber(1, most).default(usual).describe('The most to return.');

export const cursor = (pattern: RegExp) =>
  z.string().regex(pattern, 'must be the "next" of a page').optional().describe('The `next` of the page before.');

export const moment = (description: string) =>
  text(`${description} An RFC 3339 time, or a date for the start of that day in the account's zone.`);

/** Like `moment`, for routes of many accounts, where a date is on each account's own wall clock. */
export const dateOrTime = (description: string) =>
  z
    .string('must be given once')
    .transform(withPlus)
    .refine(
      (given) => (parseDate(given) ?? parseInstant(given)) !== undefined,
      'must be a date or an RFC 3339 time with an offset',
    )
    .optional()
    .describe(`${description} An RFC 3339 time, or a date in each account's own zone.`);

export function readMoment(view: AccountView, name: string, given: string | undefined): number | undefined {
  if (given === undefined) return undefined;
  const { calendar } = view.terms;
  const day = parseDate(given);
  const at = day === undefined ? parseInstant(withPlus(given)) : calendar.startOfDay(day);
  if (at !== undefined && at >= EARLIEST - DAY_SECONDS && at <= LATEST) return at;
  throw new Problem(400, `${name} must be a date or an RFC 3339 time with an offset, in the years 2000 to 2099`);
}

/** The `number` in the path as a list of one, or an empty list if it is not a document's number. */
export const numberIn = ({ params: { number = '' } }: Call) => (/^[1-9]\d{0,8}$/.test(number) ? [Number(number)] : []);

export const numberedQuery = z.strictObject({ limit: limit(20, 100), cursor: cursor(/^[1-9]\d{0,9}$/) });

/** A page of the numbers from `count` down to 1. */
export function countDown(count: number, query: z.infer<typeof numberedQuery>) {
  const first = Math.min(count, Number(query.cursor ?? count));
  const numbers = Array.from({ length: Math.min(first, query.limit) }, (_, index) => first - index);
  return { numbers, next: first > query.limit ? String(first - query.limit) : null };
}

/** A page of a list that grows at its end, newest first. */
export function newestFirst<T>(all: readonly T[], query: z.infer<typeof numberedQuery>) {
  const { numbers, next } = countDown(all.length, query);
  return { items: numbers.flatMap((number) => all.slice(number - 1, number)), next };
}
