// For an account with alerts, month-close needs usage up to the clock. Between events that usage follows a straight
// line, so one outlook serves until an event arrives or the line bends.
import { NEVER } from '@meterline/contracts';
import { fromUnits, toUnits } from '@meterline/money';
import type { FeedMessage, PeriodUsage, Terms, UsageTotal } from '@meterline/terms';
import type { Head } from './head.ts';
import { Tally } from './settle/tally.ts';
import type { OpenUsage } from './usage/open-usage.ts';

/** The time between the outlooks of a busy account. With the wait for a tick, it keeps an alert within 10 seconds. */
const PAUSE_SECONDS = 7;
/** A savings plan's cover is cut off at 30 decimals, so it strays from its line by a few of them each second. */
const TOLERANCE_UNITS = 1_000_000n;

/** What an outlook needs of a `MeteredAccount`. */
interface Watched {
  name: string;
  head: Head;
  terms: Terms;
  open: OpenUsage;
  firstActivity: number;
  hours: { totals(periodStart: number): Promise<UsageTotal[]> };
  fork(): Watched;
  runAhead(now: number): Promise<void>;
  takeUnsent(): Promise<PeriodUsage[]>;
}

/** The totals in `to`, less those in `from`. */
function difference(to: readonly UsageTotal[], from: readonly UsageTotal[]): UsageTotal[] {
  const tally = new Tally(to);
  tally.include(new Tally(from), -1n);
  return tally.totals();
}

export class Outlooks {
  /** Busy accounts take turns by the second, so that those which began together do not stay together. */
  private readonly turn: number;

  constructor(private readonly account: Watched) {
    this.turn = Buffer.from(account.name).reduce((sum, byte) => (3 * sum + byte) % PAUSE_SECONDS, 0);
  }

  static areWanted({ account: { alerts } }: Terms): boolean {
    return alerts !== undefined && Object.keys(alerts).length > 0;
  }

  get due(): number {
    const { head, terms } = this.account;
    if (head.outlook?.version !== terms.version) return 0;
    return head.outlook.due < NEVER ? head.outlook.due : Infinity;
  }

  /** Notes that an event arrived. Returns whether that brought the next outlook forward. */
  touch(now: number): boolean {
    const { outlook } = this.account.head;
    if (!outlook) return false;
    const nextTurn = now + PAUSE_SECONDS - ((now + this.turn) % PAUSE_SECONDS);
    const due = Math.max(now + 1, Math.min(nextTurn, outlook.madeAt + PAUSE_SECONDS));
    if (due >= outlook.due) return false;
    outlook.due = due;
    return true;
  }

  async make(now: number, { feed }: { feed: FeedMessage[] }): Promise<void> {
    const { name: account, head, terms, open } = this.account;
    const { version, calendar } = terms;
    const firstActivity = Math.min(this.account.firstActivity, open.earliest);
    if (firstActivity > now) return void (head.outlook = { madeAt: 0, version, due: firstActivity });

    const ahead = this.account.fork();
    await ahead.runAhead(now);
    const usage = await ahead.takeUnsent();
    const change = Math.min(
      open.nextChange(now),
      ahead.head.stretchStarts?.[0] ?? NEVER,
      terms.end > now ? terms.end : NEVER,
    );
    const limit = Math.min(change, calendar.hourAt(now).end);
    const accrues = now < terms.end && (ahead.head.accruesUntil > now || ahead.open.earliest <= now);
    const line =
      accrues && limit - now > PAUSE_SECONDS ? await this.line(ahead, now, limit) : { growth: [], until: now };
    const due = Math.max(now + PAUSE_SECONDS, accrues ? line.until : Math.min(NEVER, change + 1));
    head.outlook = { madeAt: now, version, due };
    feed.push({ type: 'outlook', account, clock: now, firstActivity, usage, ...line });
  }

  /** What each second adds from `now` on, and how far that holds. Reservations and rounding bend it within an hour. */
  private async line(ahead: Watched, now: number, limit: number): Promise<{ growth: UsageTotal[]; until: number }> {
    const { start } = ahead.terms.calendar.periodAt(now);
    const base = await ahead.hours.totals(start);
    const addedBy = async (instant: number) => {
      const copy = this.account.fork();
      await copy.runAhead(instant);
      return difference(await copy.hours.totals(start), base);
    };
    const growth = await addedBy(now + 1);
    const holdsAt = async (instant: number) => {
      const seconds = BigInt(instant - now);
      const expected = growth.map((total) => ({ ...total, quantity: fromUnits(toUnits(total.quantity) * seconds) }));
      const strays = difference(await addedBy(instant), expected).map(({ quantity }) => toUnits(quantity));
      return strays.every((units) => -TOLERANCE_UNITS < units && units < TOLERANCE_UNITS);
    };
    if (await holdsAt(limit)) return { growth, until: limit };
    let [until, bent] = [now + 1, limit];
    while (bent - until > PAUSE_SECONDS) {
      const middle = Math.floor((until + bent) / 2);
      if (await holdsAt(middle)) until = middle;
      else bent = middle;
    }
    return { growth, until };
  }
}
