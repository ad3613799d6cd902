// Which revision of each hour an invoice line carried.
import { secondsOf, type Range } from '@meterline/calendar';
import { groupBy, type Invoice, type SettledEvent, type SettledHour, type UsageRecord } from '@meterline/contracts';
import type { Stream } from './types.ts';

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

export type Carrier = Pick<Invoice, 'periodEnd' | 'lateThrough'>;

/** Whether a revision had been made when an invoice was worked out. */
function wasMadeBy(invoice: Carrier | undefined, { invoicePeriodEnd, lateNumber = 0 }: SettledHour): boolean {
  if (!invoice) return false;
  return secondsOf(invoicePeriodEnd) <= secondsOf(invoice.periodEnd) || lateNumber <= (invoice.lateThrough ?? -1);
}

export interface Wanted {
  account: string;
  period: Range;
  /** The invoice that worked the line out, and for a correction the one that billed `period` before. */
  billedBy: Carrier;
  beforeBy: Carrier | undefined;
  add(part: HourPart): void;
}

type Roles = Pick<HourPart, 'billed' | 'before' | 'latest'>;

/** What one line has seen of its hours. It holds only those that were revised, and the parts that were handed over. */
class Reading {
  private readonly revised = new Map<number, Record<keyof Roles, number>>();
  private readonly seen = new Set<number | string>();

  constructor(readonly wanted: Wanted) {}

  note(hour: SettledHour, start: number): void {
    const { revision } = hour;
    if (revision === 0) return;
    const { billed, before, latest } = this.revised.get(start) ?? { billed: 0, before: 0, latest: 0 };
    this.revised.set(start, {
      billed: wasMadeBy(this.wanted.billedBy, hour) ? Math.max(billed, revision) : billed,
      before: wasMadeBy(this.wanted.beforeBy, hour) ? Math.max(before, revision) : before,
      latest: Math.max(latest, revision),
    });
  }

  hand(hour: SettledHour, start: number): void {
    const { revision, part, records } = hour;
    const picks = this.revised.get(start);
    const picked = (role: keyof Roles) => (picks?.[role] ?? 0) === revision;
    const billed = picked('billed') && wasMadeBy(this.wanted.billedBy, hour);
    const before = picked('before') && wasMadeBy(this.wanted.beforeBy, hour);
    const name = revision === 0 && part === 1 ? start : `${start} ${revision} ${part}`;
    if (!(billed || before || picked('latest')) || this.seen.has(name)) return;
    this.seen.add(name);
    this.wanted.add({ start: hour.start, revision, records, billed, before, latest: picked('latest') });
  }
}

/** The first reading picks the revisions and the second hands their parts over, so that no records are held. */
export async function readRevisions(open: () => Stream<SettledEvent>, wanted: readonly Wanted[]): Promise<void> {
  const readings = wanted.map((one) => new Reading(one));
  const accounts = groupBy(readings, (reading) => reading.wanted.account);
  if (accounts.size === 0) return;
  for (const step of ['note', 'hand'] as const) {
    for await (const { subject, data } of open()) {
      for (const reading of accounts.get(subject) ?? []) {
        const [start, { period }] = [secondsOf(data.start), reading.wanted];
        if (period.start <= start && start < period.end) reading[step](data, start);
      }
    }
  }
}
