import { addMonths, type Day } from './dates.ts';
import { HOUR_SECONDS, type Range } from './ranges.ts';
import { Zone } from './zone.ts';

/** An account's zone and billing day, in force from `start` until the next era. */
export interface Era {
  readonly start: number;
  readonly timeZone: string;
  readonly billingDay: number;
}

export interface Period extends Range {
  /** The length of a month for monthly prices and allowances: that of the period, unless it joins two eras. */
  readonly monthSeconds: number;
}

/** Two zones are at most this far apart. A shorter leftover joins the next period instead of being invoiced alone. */
const LONGEST_STUB_SECONDS = 26 * HOUR_SECONDS;

function regularPeriod({ timeZone, billingDay }: Era, instant: number): Period {
  const zone = Zone.named(timeZone);
  const day = zone.dayAt(instant);
  const boundary = (months: number) => zone.startOfDay(addMonths(day, months, billingDay));
  let months = 1;
  while (boundary(months) > instant) months--;
  const [start, end] = [boundary(months), boundary(months + 1)];
  return { start, end, monthSeconds: end - start };
}

/** One account's hours and billing periods. They tile time across any change of zone or billing day. */
export class Calendar {
  private recent: Period | undefined;

  constructor(readonly eras: readonly Era[]) {}

  static of(timeZone: string, billingDay = 1): Calendar {
    return new Calendar([{ start: 0, timeZone, billingDay }]);
  }

  /** The calendar that takes a new zone and billing day at the first period boundary after `now`. */
  changedAfter(now: number, timeZone: string, billingDay: number): Calendar {
    const current = this.eraAt(now);
    const past = this.eras.slice(0, this.eras.indexOf(current) + 1);
    if (current.timeZone === timeZone && current.billingDay === billingDay) return new Calendar(past);
    return new Calendar([...past, { start: this.periodAt(now).end, timeZone, billingDay }]);
  }

  zoneAt(instant: number): Zone {
    return Zone.named(this.eraAt(instant).timeZone);
  }

  hourAt(instant: number): Range {
    const era = this.eraAt(instant);
    const zone = Zone.named(era.timeZone);
    const start = zone.hourStart(instant);
    return { start: era === this.eras[0] ? start : Math.max(start, era.start), end: zone.hourEnd(instant) };
  }

  /** The hours that `range` touches. */
  *hoursIn(range: Range): Generator<Range> {
    for (let at = range.start; at < range.end;) {
      const hour = this.hourAt(at);
      yield hour;
      at = hour.end;
    }
  }

  periodAt(instant: number): Period {
    if (this.recent && this.recent.start <= instant && instant < this.recent.end) return this.recent;
    const era = this.eraAt(instant);
    const first = era === this.eras[0] ? undefined : regularPeriod(era, era.start + LONGEST_STUB_SECONDS);
    this.recent = first && instant < first.end ? { ...first, start: era.start } : regularPeriod(era, instant);
    return this.recent;
  }

  /** A date up to the end of an era keeps that era's zone, so a later change moves no fee to another invoice. */
  startOfDay(day: Day): number {
    let start = 0;
    for (const [index, era] of this.eras.entries()) {
      start = Math.max(era.start, Zone.named(era.timeZone).startOfDay(day));
      if (start <= (this.eras[index + 1]?.start ?? Infinity)) break;
    }
    return start;
  }

  /** The start of the local day that comes `days` after the end of a period. */
  daysAfter(periodEnd: number, days: number): number {
    return this.startOfDay(this.zoneAt(periodEnd - 1).dayAt(periodEnd) + days);
  }

  /** RFC 3339, on the account's wall clock. */
  format(instant: number): string {
    return this.zoneAt(instant).format(instant);
  }

  private eraAt(instant: number): Era {
    const era = this.eras.findLast(({ start }) => start <= instant) ?? this.eras[0];
    if (!era) throw new RangeError('a calendar needs an era');
    return era;
  }
}
