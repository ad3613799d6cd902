// What a balance pays for a period, hour by hour.
import { hourAt } from './clock.ts';
import { accruedFees } from './fees.ts';
import type { Drawn } from './meter.ts';
import { costOf, type Facts } from './period.ts';
import { money } from './prices.ts';
import { q, total, ZERO, type Q } from './rational.ts';
import type { Period } from './scenario.ts';
import { usesOf } from './uses.ts';

/** A fee that is dated within an hour is deducted before that hour's usage is. */
function settledBy(facts: Facts, time: number): Facts {
  const { start } = hourAt(facts.scenario.account.timeZone, time);
  if (start === time) return facts;
  const settled = <One extends { time: number }>(all: readonly One[]) => all.filter((one) => one.time < start);
  const { cells, counts, reversals } = facts.usage;
  return { ...facts, usage: { cells: settled(cells), counts: settled(counts), reversals: settled(reversals) } };
}

/** The bill so far less what was deducted before, after each hour that changes it and at the period's end. */
export function deductionsOf(facts: Facts, period: Period, opening: Drawn): { time: number; amount: Q }[] {
  const { scenario, usage, fees } = facts;
  const hourEnd = (time: number) => hourAt(scenario.account.timeZone, time).end;
  // A level's stretch can start with a figure in an hour that has no usage.
  const used = [...usage.cells, ...usage.counts, ...usage.reversals, ...usesOf(scenario, usage, period)];
  const eventful = new Set([...used.map(({ time }) => hourEnd(time)), ...fees.map(({ time }) => time), period.end]);
  const accruedBy = (time: number) => total(accruedFees(scenario, period, time).map(([, amount]) => amount));
  const times = new Set([...eventful].filter((time) => period.start < time && time <= period.end));
  const accrues = accruedBy(period.end).above(ZERO);
  for (let time = hourEnd(period.start); accrues && time < period.end; time = hourEnd(time)) times.add(time);

  // Between eventful hours only the accrued fees and their tax change, so the rest is not worked out again.
  let [rest, deducted] = [ZERO, ZERO];
  return [...times]
    .sort((a, b) => a - b)
    .flatMap((time) => {
      if (eventful.has(time)) {
        const cost = costOf(time < period.end ? settledBy(facts, time) : facts, period, opening, time);
        rest = cost.total.minus(cost.lines.get('tax') ?? ZERO).minus(accruedBy(time));
      }
      const subtotal = rest.plus(accruedBy(time));
      const amount = subtotal.plus(money(scenario, subtotal.times(q(scenario.account.taxRate ?? 0)))).minus(deducted);
      deducted = deducted.plus(amount);
      return amount.n || eventful.has(time) ? { time, amount } : [];
    });
}
