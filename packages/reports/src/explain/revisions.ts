// Which revision of each hour an invoice line carried.
import { parseInstant, type Range } from '@meterline/calendar';
import type { SettledEvent, SettledHour, UsageRecord } from '@meterline/contracts';
import type { Stream } from './types.ts';

export const secondsOf = (instant: string) => parseInstant(instant) ?? 0;

/** Some records of one revision of an hour. */
export interface HourPart {
  start: string;
  revision?: number;
  records: readonly UsageRecord[];
  /** Whether it stood when the invoice was issued, when the period was billed before that, and now. */
  billed: boolean;
  before: boolean;
  latest: boolean;
}

export interface Wanted {
  period: Range;
  /** The ends of the invoice's own period, and of that of the invoice which billed `period` before, or 0. */
  billedAt: number;
  beforeAt: number;
  add(part: HourPart): void;
}

/** Revision numbers, or -1 for none. */
type Picks = Record<'billed' | 'before' | 'latest', number>;

async function* hoursOf(events: Stream<SettledEvent>, account: string, wanted: readonly Wanted[]) {
  for await (const { subject, data } of events) {
    if (subject !== account) continue;
    const start = secondsOf(data.start);
    const by = wanted.find(({ period }) => period.start <= start && start < period.end);
    if (by) yield { hour: data, start, by };
  }
}

function pick(picks: Picks, { revision, invoicePeriodEnd }: SettledHour, by: Wanted): Picks {
  const carriedAt = secondsOf(invoicePeriodEnd);
  return {
    billed: Math.max(picks.billed, carriedAt <= by.billedAt ? revision : -1),
    before: Math.max(picks.before, carriedAt <= by.beforeAt ? revision : -1),
    latest: Math.max(picks.latest, revision),
  };
}

/** The first reading picks the revisions and the second hands their parts over, so that no records are held. */
export async function readRevisions(open: () => Stream<SettledEvent>, account: string, wanted: readonly Wanted[]) {
  const picked = new Map<number, Picks>();
  for await (const { hour, start, by } of hoursOf(open(), account, wanted)) {
    picked.set(start, pick(picked.get(start) ?? { billed: -1, before: -1, latest: -1 }, hour, by));
  }
  const seen = new Set<string>();
  for await (const { hour, start, by } of hoursOf(open(), account, wanted)) {
    const [picks, { revision }] = [picked.get(start), hour];
    const name = `${start} ${revision} ${hour.part}`;
    if (!picks || seen.has(name) || !Object.values(picks).includes(revision)) continue;
    seen.add(name);
    const roles = { billed: picks.billed === revision, before: picks.before === revision };
    by.add({ start: hour.start, revision, records: hour.records, ...roles, latest: picks.latest === revision });
  }
}
