// How much of what an account committed to it used, and how much of its usage that covered.
import { HOUR_SECONDS, overlapSeconds, secondsOf, type Period, type Range } from '@meterline/calendar';
import { unitOf } from '@meterline/rating';
import {
  own,
  usageMeters,
  type AllowanceType,
  type Invoice,
  type Meter,
  type MeterAllowance,
  type Subscription,
} from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import type { SubscriptionVersion, Terms } from '@meterline/terms';

type Committed = Extract<Subscription, { type: AllowanceType }>;
/** An invoice, or the bill so far. */
type Billed = Pick<Invoice, 'periodStart' | 'periodEnd' | 'lines'> & { asOf?: string };

const TYPES = ['reservation', 'savings-plan', 'pool', 'pack', 'commitment'] as const satisfies Committed['type'][];

const isCommitted = (held: SubscriptionVersion): held is SubscriptionVersion<Committed> =>
  TYPES.some((type) => type === held.config.type);

/** How much of a commitment one unit of a SKU takes: a savings plan is measured in money. */
const weightOf = (config: Committed, sku: string) =>
  config.type === 'savings-plan' ? own(config.rates, sku) : config.sku === sku ? '1' : undefined;

/** One pool, commitment, reservation, savings plan or pack of an account, in all its wordings and terms. */
class Commitment {
  private constructor(
    private readonly terms: Terms,
    readonly id: string,
    private readonly wordings: readonly SubscriptionVersion<Committed>[],
    readonly config: Committed,
  ) {}

  /** Those whose terms touch a range. */
  static within(terms: Terms, range: Range): Commitment[] {
    const held = terms.during(range).filter(isCommitted);
    return [...new Map(held.map(({ id, config }) => [id, config]))].map(([id, config]) => {
      return new Commitment(
        terms,
        id,
        held.filter((one) => one.id === id),
        config,
      );
    });
  }

  /** Whether what an hour leaves of it is lost. */
  get isHourly(): boolean {
    return this.config.type === 'reservation' || this.config.type === 'savings-plan';
  }

  unitIn(period: Period): string {
    if (this.config.type === 'savings-plan') return this.terms.currency;
    const sku = this.terms.skuIn(this.config.sku, period);
    return unitOf(sku?.measure ?? 'sum', sku);
  }

  /** What it includes in a period. A pack's is for its whole term. */
  sizeIn(period: Period): Fraction {
    const { terms, config, wordings } = this;
    const meter = 'sku' in config ? terms.meter(config.sku, period) : undefined;
    if (meter && 'sku' in config && !this.isHourly) {
      const own = terms.allowances(config.sku, meter).filter(({ id, type }) => id === this.id && type !== 'plan');
      // A pack that was reworded is still one pack.
      const distinct = new Map(own.map((one) => [one.lasting ? one.balanceKey : one, one.quantity]));
      return Fraction.sum(distinct.values());
    }
    const bySecond = ({ config: worded }: SubscriptionVersion<Committed>) => {
      if (worded.type === 'savings-plan') return Fraction.of(worded.hourly).over(HOUR_SECONDS);
      return worded.type === 'reservation' && meter ? Fraction.of(worded.count).over(meter.unitSeconds) : Fraction.ZERO;
    };
    return Fraction.sum(wordings.map((held) => bySecond(held).times(overlapSeconds(held.active, period))));
  }

  /** What it covered of each meter, and how much of it that drew. */
  covers(meters: readonly Meter[]): { allowance: MeterAllowance; drawn: Fraction }[] {
    return meters.flatMap(({ sku, allowances }) => {
      const weight = weightOf(this.config, sku);
      const allowance = allowances.find(
        ({ type, subscription }) => type === this.config.type && subscription === this.id,
      );
      return allowance && weight ? [{ allowance, drawn: Fraction.of(allowance.quantity).times(weight) }] : [];
    });
  }

  /** How much of it would have covered all the usage of its SKUs. Stopped time with its own price cannot be covered. */
  demand(meters: readonly Meter[]): Fraction {
    const running = ({ used, roundedUp = '0', rates }: Meter) => {
      const all = Fraction.of(used).minus(this.isHourly ? roundedUp : 0);
      return rates.reduce((left, { type, quantity }) => (type === 'stopped' ? left.minus(quantity) : left), all);
    };
    return Fraction.sum(meters.map((meter) => running(meter).times(weightOf(this.config, meter.sku) ?? 0)));
  }
}

function periodOf(terms: Terms, { periodStart, periodEnd }: Billed): Period {
  const start = secondsOf(periodStart);
  return { ...terms.calendar.periodAt(start), start, end: secondsOf(periodEnd) };
}

export interface CommitmentUse {
  subscription: string;
  type: Committed['type'];
  periodStart: string;
  periodEnd: string;
  /** That of its SKU's meter, or for a savings plan, the currency. */
  unit: string;
  /** What it includes in the period: so far, if it goes by the hour. A pack's is for its whole term. */
  size: string;
  used: string;
  /** `used` over `size`, from 0 to 1. Null if it includes nothing. */
  utilisation: string | null;
  /** The share of the period's usage of its SKUs that it covered; a savings plan weighs them by its rates. */
  coverage: string | null;
}

const SHARE_DECIMALS = 4;
/** A backdated edit can make a commitment smaller than what an invoice drew from it. */
const shareOf = (part: Fraction, whole: Fraction) =>
  whole.isZero() ? null : part.over(whole).min(1).toText(SHARE_DECIMALS);

/** Each commitment in each invoice's own period, as that invoice had it. */
export function commitmentUse(terms: Terms, invoices: readonly Billed[]): CommitmentUse[] {
  return invoices.flatMap((invoice) => {
    const [period, meters] = [periodOf(terms, invoice), usageMeters(invoice.lines)];
    return Commitment.within(terms, period).map((commitment) => {
      const end = commitment.isHourly ? Math.min(period.end, secondsOf(invoice.asOf ?? invoice.periodEnd)) : period.end;
      const size = commitment.sizeIn({ ...period, end });
      const used = Fraction.sum(commitment.covers(meters).map(({ drawn }) => drawn));
      return {
        ...{ subscription: commitment.id, type: commitment.config.type },
        ...{ periodStart: invoice.periodStart, periodEnd: invoice.periodEnd },
        ...{ unit: commitment.unitIn(period), size: size.toText(), used: used.toText() },
        ...{ utilisation: shareOf(used, size), coverage: shareOf(used, commitment.demand(meters)) },
      };
    });
  });
}
