// Spend control. Alerts are decided when something changes, and at the moment when steady usage will cross one.
import { HOUR_SECONDS } from '@meterline/calendar';
import { NEVER, outputEvent, sortedByKey, type Alert, type AlertChange } from '@meterline/contracts';
import { Projection, booksKey, copyBooks, type PeriodBooks } from '@meterline/invoicing';
import { Decimal } from '@meterline/money';
import type { Codec } from '@meterline/state';
import { decodeFeedMessage, encodeFeedMessage, type OutlookMessage } from '@meterline/terms';
import { alertValue, usageValue } from './balance.ts';
import type { CollectedAccount, RaisedAlert, ReadAccount, Watch } from './state.ts';

const OUTLOOK = 'outlook';

const outlookCodec: Codec<OutlookMessage> = {
  encode: encodeFeedMessage,
  decode: (text) => decodeFeedMessage(text) as OutlookMessage,
};

/** A volume price can fall as usage grows, so a line that ends below a threshold may have crossed it on the way. */
const LOOK_AHEAD_SECONDS = HOUR_SECONDS;

/** For so long after a period's end, the usage of its last seconds can still raise an alert. */
const LAST_SECONDS_WAIT = 10;

export const alertsOf = ({ terms }: ReadAccount) => sortedByKey(Object.entries(terms.account.alerts ?? {}));

export function readingOf(
  { terms }: ReadAccount,
  { spend, used, balance = '0', sku, block = false }: Alert,
  value: Decimal,
) {
  const kind: AlertChange['kind'] = spend !== undefined ? 'spend' : used !== undefined ? 'used' : 'balance';
  const text = value.toFixed(Math.max(kind === 'used' ? 0 : terms.digits, value.decimalPlaces()));
  return { value: text, kind, threshold: spend ?? used ?? balance, ...(sku !== undefined && { sku }), block };
}

const isReached = ({ kind, value, threshold }: ReturnType<typeof readingOf>) =>
  kind === 'balance' ? new Decimal(value).lte(threshold) : new Decimal(value).gte(threshold);

/** Has the alerts decided again once the clock reaches `at`. It does nothing for an account that has none. */
export function lookAt({ state, terms }: CollectedAccount, at: number): void {
  if (!state.watch?.raised.length && Object.keys(terms.account.alerts ?? {}).length === 0) return;
  const watch = (state.watch ??= { last: 0, next: NEVER, changes: 0, raised: [] });
  watch.next = Math.min(watch.next, Math.max(at, watch.last));
}

export const loadOutlook = ({ workspace, name }: ReadAccount) => workspace.load(booksKey(name), OUTLOOK, outlookCodec);

/** The outlook keeps the usage that its growth starts from, because later hours will add some of that to the books. */
export async function storeOutlook(account: CollectedAccount, outlook: OutlookMessage): Promise<void> {
  const periodStart = account.terms.calendar.periodAt(outlook.clock).start;
  const isWhole = outlook.growth.length === 0 || outlook.usage.some((one) => one.periodStart === periodStart);
  const base = isWhole ? [] : [{ periodStart, totals: (await copyBooks(account)).usageOf(periodStart) }];
  account.workspace.put(
    booksKey(account.name),
    OUTLOOK,
    { ...outlook, usage: [...outlook.usage, ...base] },
    outlookCodec,
  );
  lookAt(account, outlook.clock);
}

/** An account's alerts at any instant, for as long as nothing new is heard of it. */
class Forecast {
  private readonly firstActivity: number;
  /** Usage grows up to this instant. */
  private readonly growsUntil: number;

  constructor(
    private readonly account: ReadAccount,
    private readonly books: PeriodBooks,
    private readonly outlook: OutlookMessage | undefined,
  ) {
    const { state, terms } = account;
    this.firstActivity = Math.min(state.firstActivity, terms.firstActivity, outlook?.firstActivity ?? NEVER);
    this.growsUntil = outlook?.growth.length ? Math.min(outlook.until, terms.calendar.periodAt(outlook.clock).end) : 0;
  }

  /** None is reached before the account's first activity. */
  readingsAt(now: number) {
    const { account } = this;
    const { state } = account;
    const active = this.firstActivity <= now || state.journal.paid !== '0';
    this.layUsage(now);
    const projection = new Projection(account, this.books, this.firstActivity, now);
    return alertsOf(account).map(([alert, config]) => {
      const reading = readingOf(account, config, alertValue(state, projection, config));
      return { alert, reading, reached: active && isReached(reading) };
    });
  }

  /** The alerts that the usage of the period which ended at `end` has reached, as it is known at `now`. */
  reachedBy(end: number, now: number) {
    const { account, books, firstActivity } = this;
    const { terms } = account;
    if (firstActivity >= end) return [];
    this.layUsage(now);
    const bill = books.bills(firstActivity, end, { neededFrom: end - 1 }).at(-1);
    return alertsOf(account).flatMap(([alert, config]) => {
      const reading = readingOf(account, config, usageValue(terms, bill, config));
      return bill && reading.kind !== 'balance' && isReached(reading) ? { alert, reading } : [];
    });
  }

  /** The first instant after `now` at which an alert may be other than `reached` says. */
  nextChange(now: number, reached: readonly boolean[]): number {
    const jump = this.nextJump(now);
    const accrues = this.watchesBalance && this.account.terms.accruing({ start: now, end: now + 1 }).length > 0;
    const steadyUntil = Math.min(jump - 1, accrues ? NEVER : this.growsUntil);
    if (steadyUntil <= now) return jump;
    const differs = (at: number) => this.readingsAt(at).some((one, index) => one.reached !== reached[index]);
    let [low, high] = [now, Math.min(steadyUntil, now + LOOK_AHEAD_SECONDS)];
    if (!differs(high)) return high < steadyUntil ? high : jump;
    while (high - low > 1) {
      const middle = Math.floor((low + high) / 2);
      if (differs(middle)) high = middle;
      else low = middle;
    }
    return high;
  }

  private get watchesBalance(): boolean {
    return alertsOf(this.account).some(([, { balance }]) => balance !== undefined);
  }

  /** When a period, a fee or a credit next changes the figures in one step, or a fee starts or stops accruing. */
  private nextJump(now: number): number {
    const { terms } = this.account;
    const firstOf = (instants: number[]) =>
      instants.reduce((first, at) => (at > now ? Math.min(first, at) : first), NEVER);
    if (now < this.firstActivity) return this.firstActivity;
    const period = terms.calendar.periodAt(now);
    if (!this.watchesBalance) return firstOf([period.end, terms.end]);
    const dates = [...terms.fees(period), ...this.books.charges].map(({ date }) => date);
    const edges = [...terms.subscriptions('credit', period), ...terms.accruing(period)].flatMap(({ active }) => [
      active.start,
      active.end,
    ]);
    return firstOf([period.end, terms.end, ...dates, ...edges]);
  }

  private layUsage(now: number): void {
    const { outlook, books } = this;
    if (!outlook) return;
    books.setUsage(outlook.usage);
    const seconds = Math.min(now, this.growsUntil) - outlook.clock;
    if (seconds <= 0) return;
    const periodStart = this.account.terms.calendar.periodAt(outlook.clock).start;
    const grown = outlook.growth.map((total) => ({
      ...total,
      quantity: new Decimal(total.quantity).times(seconds).toFixed(),
    }));
    books.setUsage([{ periodStart, totals: [...books.usageOf(periodStart), ...grown] }]);
  }
}

function announcer({ name, terms, emit }: CollectedAccount, watch: Watch, now: number) {
  const at = terms.calendar.format(now);
  return (status: AlertChange['status'], { alert, ...rest }: RaisedAlert) => {
    const sequence = ++watch.changes;
    emit(
      outputEvent('alert.changed', name, [sequence, alert, status, now], at, { alert, status, ...rest, at, sequence }),
    );
  };
}

/** For an account whose usage has been dropped. */
export function clearAlerts(account: CollectedAccount, now: number): void {
  const { watch } = account.state;
  if (!watch) return;
  watch.last = Math.max(watch.last, now);
  watch.next = NEVER;
  for (const raised of watch.raised.splice(0)) announcer(account, watch, watch.last)('cleared', raised);
  account.workspace.delete(booksKey(account.name), OUTLOOK);
}

/**
 * A threshold that is crossed in a period's last seconds is heard of after its end. The alert is dated in its last
 * second, and the new period then clears it.
 */
function raiseForLastSeconds(account: CollectedAccount, watch: Watch, forecast: Forecast, now: number): void {
  const { calendar } = account.terms;
  const end = calendar.periodAt(now).start;
  if (now - end > LAST_SECONDS_WAIT) return void (watch.ended = undefined);
  if (watch.ended?.at !== end) watch.ended = { at: end, raised: [] };
  const known = new Set([...watch.ended.raised, ...watch.raised.map(({ alert }) => alert)]);
  for (const { alert, reading } of forecast.reachedBy(end, now)) {
    if (known.has(alert)) continue;
    const raised = { alert, at: calendar.format(end - 1), ...reading };
    announcer(account, watch, end - 1)('raised', raised);
    watch.raised.push(raised);
    known.add(alert);
  }
  watch.ended.raised = [...known];
}

/** Raises and clears alerts as of the instant that was set for it, and sets the next. */
export async function decideAlerts(account: CollectedAccount, watch: Watch): Promise<void> {
  const now = watch.next;
  const at = account.terms.calendar.format(now);
  const announce = announcer(account, watch, now);
  const [books, outlook] = await Promise.all([copyBooks(account), loadOutlook(account)]);
  const forecast = new Forecast(account, books, outlook);
  raiseForLastSeconds(account, watch, forecast, now);
  const readings = forecast.readingsAt(now);
  for (const raised of watch.raised) {
    const current = readings.find(({ alert }) => alert === raised.alert);
    if (!current?.reached) announce('cleared', current ? { alert: raised.alert, at, ...current.reading } : raised);
  }
  watch.raised = readings
    .filter(({ reached }) => reached)
    .map(({ alert, reading }) => {
      const since = watch.raised.find((one) => one.alert === alert);
      if (!since) announce('raised', { alert, at, ...reading });
      return { alert, at: since?.at ?? at, ...reading };
    });
  watch.last = now;
  watch.next =
    readings.length > 0
      ? forecast.nextChange(
          now,
          readings.map(({ reached }) => reached),
        )
      : NEVER;
}

/** Windowing sends no outlooks for an account without alerts, so the last one would go stale. */
export function forgetOutlook(account: CollectedAccount): void {
  if (account.state.watch && alertsOf(account).length === 0) account.workspace.delete(booksKey(account.name), OUTLOOK);
}
