// When an account, its plans and its subscriptions run.
import { DAY, NEVER, dayStart, hourAt, moment, periodAt, plusMonths, remembered } from './clock.ts';
import { q, type Q } from './rational.ts';
import { shared, within, type Period, type Plan, type Scenario, type Span, type Subscription } from './scenario.ts';

/** One term of a subscription. `term` stops at the account's end, and `bought` does not. */
export type Held<Type> = Extract<Subscription, { type: Type }> & { name: string; term: Span; bought: Span };

export const endOf = ({ account }: Scenario): number => (account.end ? moment(account.timeZone, account.end) : NEVER);

export const shareOf = (period: Period, term: Span): Q => q(shared(period, term)).over(q(period.monthSeconds));

/** When a period is invoiced: never before its last hour is settled. */
export const closeOf = ({ catalog, account }: Scenario, { end }: Span): number =>
  Math.max(end + catalog.closeDelaySeconds, hourAt(account.timeZone, end - 1).end + catalog.settleDelaySeconds);

/** The end of the latest hour that is settled at `clock`. */
export const settledThrough = ({ catalog, account }: Scenario, clock: number): number =>
  hourAt(account.timeZone, clock - catalog.settleDelaySeconds).start;

/** The account's end cuts its period short, and the rest of that month goes with the next. */
export function periodOf(scenario: Scenario, time: number): Period {
  const { start, end } = periodAt(scenario.account, time);
  const closing = within(endOf(scenario), { start: start + 1, end }) ? endOf(scenario) : end;
  return time < closing ? { start, end: closing, monthSeconds: end - start } : periodOf(scenario, end);
}

export function firstActivity({ account, events }: Scenario): number {
  const dates = [account, ...Object.values(account.subscriptions)].flatMap(({ start }) => start ?? []);
  const opening = events.filter(({ kind }) => !['credit', 'hold', 'approval', 'reissue'].includes(kind));
  return Math.min(...dates.map((date) => moment(account.timeZone, date)), ...opening.map(({ time }) => time));
}

/** The first day of each term, and the day after its last. */
export function termDates(scenario: Scenario, one: Subscription): [first: string, next: string | undefined][] {
  const { start, months, renew, renewUntil = '9999' } = one;
  if (!months) return [[start, undefined]];
  const terms: [string, string][] = [];
  for (let count = 0; ; count++) {
    const first = plusMonths(start, count * months);
    const wanted = renew && first < renewUntil && dayStart('UTC', first) < scenario.until + 450 * DAY;
    if (count && !wanted) return terms;
    terms.push([first, plusMonths(start, (count + 1) * months)]);
  }
}

const knownTerms = new WeakMap<Scenario, Map<string, unknown[]>>();

/** Every term of every subscription of a type, earliest to expire first. */
export function held<Type extends Subscription['type']>(scenario: Scenario, type: Type): Held<Type>[] {
  const byType = remembered(knownTerms, scenario, () => new Map<string, unknown[]>());
  return [...remembered(byType, type, () => termsOfType(scenario, type))] as Held<Type>[];
}

function termsOfType<Type extends Subscription['type']>(scenario: Scenario, type: Type): Held<Type>[] {
  const { timeZone, subscriptions } = scenario.account;
  return Object.entries(subscriptions)
    .filter(([, one]) => one.type === type)
    .flatMap(([name, one]) =>
      termDates(scenario, one).map(([first, next]) => {
        const bought = { start: dayStart(timeZone, first), end: next ? dayStart(timeZone, next) : NEVER };
        return { ...one, name, bought, term: { ...bought, end: Math.min(bought.end, endOf(scenario)) } };
      }),
    )
    .filter(({ term }) => term.start < term.end)
    .sort(
      (a, b) => a.term.end - b.term.end || a.term.start - b.term.start || (a.name < b.name ? -1 : 1),
    ) as Held<Type>[];
}

type Stretch = { name: string; plan: Plan; term: Span };
const knownStretches = new WeakMap<Scenario, Stretch[]>();

/** The stretches of time in which the account has a plan. */
export const planStretches = (scenario: Scenario): Stretch[] =>
  remembered(knownStretches, scenario, () => stretchesOf(scenario));

function stretchesOf(scenario: Scenario): Stretch[] {
  const { timeZone, start, plan: first, changes = [] } = scenario.account;
  const opened = start ? moment(timeZone, start) : periodOf(scenario, firstActivity(scenario)).start;
  const steps = [
    { at: 0, name: first },
    ...changes.map(({ from, plan }) => ({ at: moment(timeZone, from), name: plan })),
  ];
  const lasting = steps.filter(({ name }, index) => !index || name !== steps[index - 1]?.name);
  return lasting.flatMap(({ at, name }, index) => {
    const plan = scenario.catalog.plans[name ?? ''];
    const term = { start: Math.max(at, opened), end: Math.min(lasting[index + 1]?.at ?? NEVER, endOf(scenario)) };
    return name && plan ? [{ name, plan, term }] : [];
  });
}

/** What the plan of an instant includes of a SKU in a month. */
export const includedAt = (scenario: Scenario, sku: string, time: number): Q =>
  q(inForce(planStretches(scenario), time)[0]?.plan.includes?.[sku] ?? 0);

/** Cuts a span wherever one of the terms starts or ends. */
export function slices(span: Span, subscriptions: readonly { term: Span }[]): Span[] {
  const edges = subscriptions.flatMap(({ term }) => [term.start, term.end]).filter((time) => within(time, span));
  const starts = [...new Set([span.start, ...edges])].sort((a, b) => a - b);
  return starts.map((start, index) => ({ start, end: starts[index + 1] ?? span.end }));
}

export const inForce = <One extends { term: Span }>(all: readonly One[], time: number): One[] =>
  all.filter(({ term }) => within(time, term));
