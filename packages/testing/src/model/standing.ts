// Where an account stands at one instant, by the events that have arrived.
import { costsOf, factsAt, periodsOf } from './costs.ts';
import { correctionOf, sumOf } from './items.ts';
import { unspentCredit, type Cost } from './period.ts';
import { least, q, total, ZERO, type Q } from './rational.ts';
import type { Scenario } from './scenario.ts';
import type { Moment, Story } from './story.ts';
import { settledThrough } from './terms.ts';
import { isReachedBy } from './usage-alerts.ts';

/** For each of `costs` that is closed, the correction that waits for an invoice. */
export const pendingAt = (scenario: Scenario, { billed }: Moment, costs: readonly Cost[]): Q[] =>
  costs.flatMap((cost) => {
    const before = billed.get(cost.period.start);
    return before ? sumOf(correctionOf(scenario, cost, before)) : [];
  });

/** A correction that lowers a period counts at once. One that raises it waits for its invoice. */
export const lowering = (pending: readonly Q[]): Q => total(pending.map((amount) => least(amount, ZERO)));

/** The corrections that wait, and the bills as far as `upTo` of the periods that are not invoiced. */
function uninvoiced(story: Story, clock: number, upTo: number) {
  const { scenario } = story;
  const moment = story.at(clock);
  const costs = costsOf(factsAt(scenario, clock + 1, moment.charges), periodsOf(scenario, upTo), upTo);
  const open = costs.filter(({ period }) => !moment.billed.has(period.start));
  return { moment, pending: pendingAt(scenario, moment, costs), open, soFar: total(open.map((cost) => cost.total)) };
}

/** What was paid, less what has fallen due or been deducted. */
export function balanceAt(story: Story, clock: number): Q {
  const { moment, pending, soFar } = uninvoiced(story, clock, settledThrough(story.scenario, clock));
  const deducted = story.scenario.account.payment === 'balance' ? soFar : ZERO;
  return moment.cash.minus(moment.invoiced).plus(moment.notYetDue).minus(deducted).minus(lowering(pending));
}

/** The names of the alerts whose condition is true of the usage before `clock`. */
export function alertsAt(story: Story, clock: number): string[] {
  const { scenario } = story;
  const { moment, pending, open: bills, soFar } = uninvoiced(story, clock, clock);
  const open = bills.at(-1);
  const left = moment.cash.minus(moment.invoiced).minus(soFar).minus(total(pending));
  const balance = left.plus(unspentCredit(scenario, open?.drawn ?? new Map(), clock));
  return Object.entries(scenario.account.alerts ?? {})
    .filter(([, alert]) => ('balance' in alert ? !balance.above(q(alert.balance)) : isReachedBy(alert, open)))
    .map(([name]) => name);
}
