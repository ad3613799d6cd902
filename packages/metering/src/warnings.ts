import { hash } from 'node:crypto';
import { DAY_SECONDS, type Period } from '@meterline/calendar';
import { LIMITS, outputEvent, quote, type Warning, type WarningEvent } from '@meterline/contracts';
import type { Terms, UsageTotal } from '@meterline/terms';
import type { Head } from './head.ts';
import type { Notice } from './notices.ts';

function warning(account: string, identity: (string | number)[], time: string, data: Warning): WarningEvent {
  return outputEvent('warning.raised', account, [data.code, ...identity], time, data);
}

/** What was already warned of in a stretch of time, so that a faulty producer cannot flood the topic. */
interface WarnedOf {
  /** The start of that stretch. */
  since: number;
  span: 'day' | 'period';
  keys: string[];
}

/** The warning for a notice, or undefined if it was given before or its code has reached the limit. */
export function bounded(account: string, terms: Terms, warned: WarnedOf, notice: Notice): WarningEvent | undefined {
  const { since, span, keys } = warned;
  const { key, ...data } = notice;
  const given = keys.filter((known) => known.startsWith(`${data.code} `));
  if (given.length >= LIMITS.warningsPerCode) return undefined;
  const digest = hash('sha1', key, 'base64url').slice(0, 12);
  if (given.includes(`${data.code} ${digest}`)) return undefined;
  keys.push(`${data.code} ${digest}`);
  if (given.length + 1 === LIMITS.warningsPerCode) data.message += ` No more of these are reported for this ${span}.`;
  // Two notices with one key can be worded differently, and an id must always come with the same bytes.
  const wording = hash('sha1', key + data.message, 'base64url').slice(0, 12);
  return warning(account, [span, since, wording], terms.calendar.format(since), data);
}

/** Bounds a notice by the UTC day of the clock. */
export function boundedByDay(account: string, terms: Terms, head: Head, now: number, notice: Notice) {
  const day = Math.floor(now / DAY_SECONDS);
  if (head.warned?.day !== day) head.warned = { day, keys: [] };
  return bounded(account, terms, { since: day * DAY_SECONDS, span: 'day', keys: head.warned.keys }, notice);
}

export function unpricedWarning(account: string, terms: Terms, period: Period, { sku, measure }: UsageTotal) {
  const wanted = terms.skuIn(sku, period)?.measure ?? measure;
  const counts = wanted === 'unique' ? 'counts without a key' : 'counts';
  const kind = measure === 'time' ? 'intervals or states' : measure === 'duration' ? 'durations' : counts;
  const cause =
    wanted === measure ? `has no price in ${terms.currency}` : `has the measure "${wanted}", which cannot bill ${kind}`;
  const message = `SKU ${quote(sku)} ${cause}. Its usage is kept, and billed once it can be.`;
  const time = terms.calendar.format(period.start);
  return warning(account, [sku, period.start, wanted, measure], time, { code: 'unpriced', message, sku });
}

/** The version under which a dry run applies an edit: above any that a shard has, or is partway through. */
export const PREVIEW_VERSION = Number.MAX_SAFE_INTEGER;

const editNamed = (version: number) => (version === PREVIEW_VERSION ? 'This edit' : `Configuration ${version}`);

export function behindHorizonWarning(account: string, terms: Terms, version: number, horizon: number) {
  const time = terms.calendar.format(horizon);
  const message = `${editNamed(version)} reaches behind the horizon. It takes effect from ${time}; what it would change before then is not billed.`;
  return warning(account, [version], time, { code: 'edit_behind_horizon', message });
}

export function currencyWarning(account: string, terms: Terms, version: number, now: number) {
  const message = `${editNamed(version)} would change the currency of an account that has invoices in ${terms.currency}. It keeps its plan and currency; open a new account for another one.`;
  return warning(account, [version], terms.calendar.format(now), { code: 'currency_fixed', message });
}
