import type { Period } from '@meterline/calendar';
import {
  AMOUNT_DECIMALS,
  NEVER,
  PRICE_DECIMALS,
  type AdjustmentStep,
  type InvoiceLine,
  type LineType,
  type Meter,
} from '@meterline/contracts';
import { Fraction, totalOf } from '@meterline/money';
import {
  adjustUsageFee,
  labelled,
  type Drawn,
  type Fee,
  type Step,
  type Terms,
  type UsageTotal,
} from '@meterline/terms';
import { allowanceDraws, withSpending } from './allowance-draws.ts';
import { lessForgiven, type ForgivenCycle } from './forgiven-cycles.ts';
import { line } from './lines.ts';
import { amountsBefore, rateMeters } from './meter.ts';

export interface AddedCharge {
  date: number;
  amount: string;
  description: string;
}

/** What a period's bill is made from, beside the account's terms. */
export interface PeriodFacts {
  period: Period;
  usage: readonly UsageTotal[];
  charges: readonly AddedCharge[];
  forgiven: readonly ForgivenCycle[];
  /** False for a first period that is there only to carry the fees dated at its end. It has no plan. */
  active: boolean;
}

/** Producers can name any number of unknown SKUs. Each has its warning, and an invoice lists this many. */
const UNPRICED_METERS_LISTED = 100;

function listed(meters: Meter[]): Meter[] {
  let unpriced = 0;
  return meters.filter((meter) => meter.unpriced !== meter.used || ++unpriced <= UNPRICED_METERS_LISTED);
}

/** Stretches may take an invoice up to this many meters and parts together, which is about 250 KB. */
const MOST_METERS_AND_PARTS = 1000;

function withStretchesThatFit(meters: readonly Meter[]): Meter[] {
  let room = MOST_METERS_AND_PARTS - meters.length;
  return meters.map((meter) => {
    const { stretches = [], ...bare } = meter;
    const parts = stretches.reduce((count, stretch) => count + stretch.parts.length, 0);
    if (parts > room) return bare;
    room -= parts;
    return meter;
  });
}

const writtenStep = ({ type, description, base, rate, amount }: Step): AdjustmentStep => ({
  type,
  description,
  ...(base && { base: base.toText() }),
  ...(rate && { rate: rate.toText(PRICE_DECIMALS) }),
  amount: amount.toText(AMOUNT_DECIMALS),
});

function bySku(meters: readonly Pick<Meter, 'sku' | 'amount'>[]): Map<string, Fraction> {
  const amounts = new Map<string, Fraction>();
  for (const { sku, amount } of meters) amounts.set(sku, Fraction.of(amount).plus(amounts.get(sku) ?? 0));
  return amounts;
}

const BILLED_WITH_THEIR_PERIOD: readonly LineType[] = ['commitment_fee', 'plan_fee', 'adjustment'];

/** What the fees of some types count for in a period. `lines` are the fees on its invoice. */
function feesCounted(
  terms: Terms,
  period: Period,
  lines: readonly InvoiceLine[],
  types: readonly LineType[],
): Fraction {
  if (types.length === 0) return Fraction.ZERO;
  const fees = [
    ...lines.filter(({ type }) => BILLED_WITH_THEIR_PERIOD.includes(type)),
    ...terms.advanceFeeShares(period),
  ];
  const counted = fees.flatMap(({ type, amount }) => (types.includes(type) ? Fraction.of(amount) : []));
  return Fraction.of(Fraction.sum(counted).toFixed(terms.digits));
}

/** The usage fee and what acts on it. `fees` are the period's other lines. */
function usageLines(
  terms: Terms,
  facts: PeriodFacts,
  fees: readonly InvoiceLine[],
  drawn: Drawn,
  until: number,
  trace: boolean,
): InvoiceLine[] {
  const { digits } = terms;
  const period = terms.billedPart(facts.period);
  if (period.start === period.end) return [];
  const opening = new Map(drawn);
  const meters = rateMeters(terms, facts.period, facts.usage, drawn, trace);
  const known = new Map([[period.end, bySku(meters)]]);
  const metersBefore = (instant: number) => {
    const amounts = known.get(instant) ?? bySku(amountsBefore(terms, facts.period, facts.usage, opening, instant));
    known.set(instant, amounts);
    return amounts;
  };
  const adjustments = adjustUsageFee(terms.during(period), {
    period,
    complete: until >= period.end,
    drawn,
    metersBefore,
    round: (amount) => Fraction.of(amount.toFixed(digits)),
    charged: (types) => feesCounted(terms, facts.period, fees, types),
  });
  const traced = () => {
    const all = meters.map((meter) => withSpending(terms, facts.period, meter));
    const rated = { period: facts.period, until, meters: all, drawnBefore: opening, drawnAfter: drawn };
    return { meters: withStretchesThatFit(listed(all)), allowances: allowanceDraws(terms, rated) };
  };
  return [
    line(terms, 'usage_fee', 'Usage', period, totalOf(meters), trace ? traced() : { meters: listed(meters) }),
    ...adjustments.map(({ type, subscription, description, amount, base, rate, steps }) =>
      line(terms, type, labelled(subscription, description), period, amount.round(digits), {
        subscription: subscription.id,
        ...(base && { base: base.toFixed(digits) }),
        ...(rate && { rate: rate.toText() }),
        ...(trace && { steps: steps().map(writtenStep) }),
      }),
    ),
  ];
}

const asFee = ({ date, amount, description }: AddedCharge): Fee => ({
  type: 'adjustment',
  description,
  date,
  covers: { start: date, end: date },
  quantity: Fraction.of(1),
  unitPrice: Fraction.of(amount),
});

export function feesIn(terms: Terms, { period, charges, forgiven, active }: PeriodFacts): (Fee & { id?: string })[] {
  const fees = terms.fees(period).flatMap((fee) => lessForgiven(terms, fee, forgiven));
  return [...(active ? terms.planFees(period) : []), ...fees, ...charges.map(asFee)];
}

export function feeLine(
  terms: Terms,
  { type, description, date, covers, quantity, unitPrice, id }: Fee & { id?: string },
): InvoiceLine {
  const details = {
    subscription: id ?? null,
    quantity: quantity.toText(),
    unitPrice: unitPrice.toText(),
    ...(type === 'correction' && { date: terms.calendar.format(date) }),
  };
  // A term with no end is shown by its start alone.
  const shown = covers.end < NEVER ? covers : { start: covers.start, end: covers.start };
  return line(terms, type, description, shown, quantity.times(unitPrice).round(terms.digits), details);
}

/**
 * What a period should cost before tax: the one calculation behind invoices, corrections, deductions, alerts and previews.
 * Before the period's end, `until` leaves out minimums and later fees, but for the time that has passed of savings plans and
 * reservations. `drawn` is advanced past the period.
 * The lines say how they were worked out, in `stretches`, `allowances` and `steps`, unless `trace` is false.
 */
export function ratePeriod(
  terms: Terms,
  facts: PeriodFacts,
  drawn: Drawn,
  until: number,
  { trace = true } = {},
): InvoiceLine[] {
  const accrued = until < terms.billedPart(facts.period).end ? terms.accruedFees(facts.period, until) : [];
  const fees = [...feesIn(terms, facts).filter(({ date }) => date <= until), ...accrued].map((fee) =>
    feeLine(terms, fee),
  );
  return [...usageLines(terms, facts, fees, drawn, until, trace), ...fees];
}
