import { overlapSeconds, type Period, type Range } from '@meterline/calendar';
import type { AllowanceType, LineType, Sku, Subscription } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import type { Adjustment, UsageFee } from './usage-fee.ts';
import type { SubscriptionVersion } from './version.ts';

export type { SubscriptionVersion };

export interface Fee {
  type: LineType;
  description: string;
  /** It goes on the first invoice whose period ends on or after this. */
  date: number;
  covers: Range;
  quantity: Fraction;
  unitPrice: Fraction;
  /** Set on a fee that pays for a term in advance: what it comes to for each month of `covers`. */
  perMonth?: Fraction;
}

export interface Allowance {
  type: AllowanceType;
  /** In the meter's units. */
  quantity: Fraction;
  /** The usage that may draw on it. */
  covers: Range;
  /** Whether `quantity` is for the whole term, and not for this period alone. */
  lasting?: true;
  overageRate?: string;
}

export interface MeterContext {
  period: Period;
  sku: Sku;
  /** The seconds for which holding one unit makes one unit of the meter. */
  unitSeconds: number;
}

/** What a type of subscription adds to a period's bill. A type implements only what it needs. */
export interface Rules<S extends Subscription> {
  /** Fees with a date of their own. It may return more than fall in the period. */
  datedFees?(subscription: SubscriptionVersion<S>, period: Period): Fee[];
  /** The fee for the part of the term inside the period, billed with that period's usage. */
  periodFee?(subscription: SubscriptionVersion<S>, period: Period): Omit<Fee, 'date' | 'covers'> | undefined;
  allowance?(subscription: SubscriptionVersion<S>, meter: MeterContext): Allowance;
  /** What all the subscriptions of the type do to a period's usage fee. They come earliest expiry first. */
  adjust?(all: SubscriptionVersion<S>[], fee: UsageFee): Adjustment[];
  /** Whether a SKU's usage inside the term must be totalled apart from its usage outside. */
  exactFor?(config: S, sku: string): boolean;
  /** Whether the bill so far has the part of `periodFee` that has passed. */
  accruesByTheHour?: true;
  /** Whether what one period draws is missing in the next. */
  carriesOver?: true;
  /** Whether a renewal just lengthens the term. Otherwise each term is a purchase of its own. */
  continuous?: true;
  /** Whether the terms of a renewal give one allowance, though each has its own fee. */
  includesAsOneTerm?: true;
}

/** A level is a figure that the period reaches, not an amount that adds up over time. */
export const isLevel = ({ measure }: Sku) => measure === 'max' || measure === 'unique' || measure === 'percentile';

/** A line's text, after the subscription's own `description`. */
export const labelled = ({ config }: SubscriptionVersion, text: string) =>
  config.description ? `${config.description}: ${text}` : text;

/** The share of a month that the term covers within a period. */
export const shareOf = ({ active }: SubscriptionVersion, period: Period) =>
  Fraction.of(overlapSeconds(active, period)).over(period.monthSeconds);

export function upfrontFee(
  { term, config }: SubscriptionVersion,
  description: string,
  amount: Fraction | string | undefined,
): Fee[] {
  if (amount === undefined) return [];
  const [quantity, unitPrice] = [Fraction.of(1), Fraction.of(amount)];
  const perMonth = config.months && { perMonth: unitPrice.over(config.months) };
  return [{ type: 'upfront_fee', description, date: term.start, covers: term, quantity, unitPrice, ...perMonth }];
}
