// The stretches in each of which a level has a figure of its own.
import { moment } from './clock.ts';
import { priceHistory } from './prices.ts';
import { least, q, total, type Q } from './rational.ts';
import { within, type Period, type Scenario, type Span } from './scenario.ts';
import { held, inForce, includedAt } from './terms.ts';

export interface Stretch extends Span {
  /** Of the account's time in the period. */
  share: Q;
  /** The first takes in the usage before the account's start. */
  isFirst: boolean;
}

export const isLevel = ({ catalog }: Scenario, sku: string): boolean =>
  ['max', 'unique', 'percentile'].includes(catalog.skus[sku]?.measure ?? '');

export function stretchesOf(scenario: Scenario, sku: string, period: Period): Stretch[] {
  const { timeZone, start: opening } = scenario.account;
  const opened = opening ? moment(timeZone, opening) : 0;
  const time = { start: within(opened, period) ? opened : period.start, end: period.end };
  const commitments = held(scenario, 'commitment').filter((one) => one.sku === sku);
  const packs = held(scenario, 'pack').filter((one) => one.sku === sku);
  const { edges, pricesAt } = priceHistory(scenario, sku);
  const termsAt = (at: number) => {
    const committed = inForce(commitments, at);
    const overage = committed.map((one) => q(one.overageRate ?? one.rate));
    return JSON.stringify([
      pricesAt(at),
      includedAt(scenario, sku, at).text(),
      total(committed.map(({ quantity }) => q(quantity))).text(),
      overage.length && overage.reduce(least).text(),
      inForce(packs, at).map(({ name, term }) => [name, term.start]),
    ]);
  };
  const changes = [...edges, ...[...commitments, ...packs].flatMap(({ term }) => [term.start, term.end])].filter(
    (at) => within(at, time) && termsAt(at) !== termsAt(at - 1),
  );
  const starts = [...new Set([time.start, ...changes])].sort((a, b) => a - b);
  return starts.map((start, index) => {
    const end = starts[index + 1] ?? time.end;
    return { start, end, share: q(end - start).over(q(time.end - time.start)), isFirst: index === 0 };
  });
}
