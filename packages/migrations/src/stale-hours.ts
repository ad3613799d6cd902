// The settled hours that today's rules for metering would settle otherwise than an earlier format did.
import type { Period, Range } from '@meterline/calendar';
import { own, type Pricing } from '@meterline/contracts';
import { isFree, isLevel, type MeterContext, type Terms } from '@meterline/terms';

export interface StoredPeriod {
  terms: Terms;
  period: Period;
  /** The configured SKUs that the account has used. */
  skus: readonly string[];
  /** Those that have unpriced usage in the period, and those that have reversals. */
  unpriced: readonly string[];
  reversed: readonly string[];
}

interface RuleChange {
  /** The last format that had the old rule. */
  lastFormat: number;
  /** The first instant of the period that must be settled again, or Infinity. */
  staleFrom(stored: StoredPeriod): number;
}

interface StoredSku extends StoredPeriod {
  name: string;
  meter: MeterContext;
  /** All that it has in the period. */
  prices: Pricing[];
}

/** A rule of format 2 that can have changed any hour of a period in which some SKU `isTouched`. */
const ofFormat2 = (isTouched: (sku: StoredSku) => boolean): RuleChange => ({
  lastFormat: 2,
  staleFrom(stored) {
    const { terms, period, skus } = stored;
    const touched = skus.some((name) => {
      const meter = terms.meter(name, period);
      const prices = terms.prices(name, period).flatMap(({ pricing }) => pricing ?? []);
      return meter !== undefined && isTouched({ ...stored, name, meter, prices });
    });
    return touched ? period.start : Infinity;
  },
});

const isCoveredByTheHour = ({ terms, period, name }: StoredSku) =>
  terms.subscriptions('reservation', period, name).length > 0 ||
  terms.subscriptions('savings-plan', period).some(({ config }) => own(config.rates, name) !== undefined);

const RULE_CHANGES: RuleChange[] = [
  {
    // Usage inside a commitment's term was not told from usage outside it.
    lastFormat: 1,
    staleFrom({ terms, period }) {
      const edges = terms.subscriptions('commitment', period).flatMap(({ active }) => [active.start, active.end]);
      return Math.min(...edges.filter((edge) => edge > period.start && edge < period.end));
    },
  },
  // A level had one figure for the period, whose growth was told apart at every start or end of a term.
  ofFormat2(({ terms, period, name, meter }) => {
    if (!isLevel(meter.sku)) return false;
    const [first, second] = terms.levelStretches(name, meter);
    return second !== undefined || first?.start !== period.start || terms.pieces(name, period).length > 1;
  }),
  // A percentile took no intervals or states, and a list that gave only rates left the other usage with no price.
  ofFormat2(
    ({ name, meter, prices, unpriced }) =>
      unpriced.includes(name) && (meter.sku.measure === 'percentile' || prices.some(({ rates }) => rates)),
  ),
  // Of two rates with the same keys the first written won, even if it listed more values.
  ofFormat2(({ prices }) =>
    prices.some(
      ({ rates = [] }) => rates.length > 1 && rates.some(({ where }) => Object.values(where).some(Array.isArray)),
    ),
  ),
  // Reservations and savings plans covered free usage, and a savings plan paid the same for every rate.
  ofFormat2((sku) => sku.prices.some((pricing) => isFree(pricing) || pricing.rates) && isCoveredByTheHour(sku)),
  // A reversal found usage by its rate.
  ofFormat2(({ name, meter, reversed }) => reversed.includes(name) && meter.sku.dimensions !== undefined),
  // Time that a revision refunded ended a run.
  ofFormat2(({ meter }) => meter.sku.minimumSeconds !== undefined),
];

/** The part of a period's `settled` time that must be settled again. It may be empty. */
export function staleAfterUpgrade(format: number, stored: StoredPeriod, settled: Range): Range {
  const from = Math.min(
    ...RULE_CHANGES.map((change) => (format <= change.lastFormat ? change.staleFrom(stored) : Infinity)),
  );
  return { start: Math.min(settled.end, Math.max(from, settled.start)), end: settled.end };
}
