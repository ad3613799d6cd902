import type { Period } from '@meterline/calendar';
import { NEVER, type InvoiceLine, type Meter } from '@meterline/contracts';
import { Decimal, Fraction } from '@meterline/money';
import type { Terms, UsageTotal } from '@meterline/terms';
import { applyCredits } from './credit.ts';
import { line, totalOf } from './lines.ts';
import { rateMeters, type Drawn } from './meter.ts';
import { minimumFee } from './minimum.ts';

/** Producers can name any number of unknown SKUs. Each has its warning, and an invoice lists this many. */
const UNPRICED_METERS_LISTED = 100;

function listed(meters: Meter[]): Meter[] {
  let unpriced = 0;
  return meters.filter((meter) => meter.unpriced !== meter.used || ++unpriced <= UNPRICED_METERS_LISTED);
}

function usageLines(terms: Terms, period: Period, totals: readonly UsageTotal[], drawn: Drawn, complete: boolean) {
  const opening = new Map(drawn);
  const meters = rateMeters(terms, period, totals, drawn);
  const lines = [line(terms, 'usage_fee', 'Usage', period, totalOf(meters), { meters: listed(meters) })];

  const minimum = complete ? minimumFee(terms, period) : undefined;
  const shortfall = minimum?.amount.round(terms.digits).minus(totalOf(lines));
  if (minimum && shortfall?.gt(0)) {
    lines.push(line(terms, 'true_up', 'Minimum spend', period, shortfall, { subscription: minimum.id }));
  }

  const whole = totalOf(lines);
  const feeBefore = (instant: number) => {
    if (instant === period.end) return whole;
    const earlier = totals.filter(({ pieceStart }) => pieceStart < instant);
    return totalOf(rateMeters(terms, period, earlier, new Map(opening)));
  };
  for (const [subscription, paid] of applyCredits(terms, period, feeBefore, drawn)) {
    lines.push(line(terms, 'credit', 'Credit', period, paid.negated(), { subscription }));
  }
  return lines;
}

/**
 * What a period should cost: the one calculation behind invoices, corrections, deductions and previews.
 * Before the period's end, `until` leaves out later fees and the minimum. `drawn` is advanced past the period.
 */
export function billPeriod(
  terms: Terms,
  period: Period,
  totals: readonly UsageTotal[],
  drawn: Drawn,
  until: number,
): InvoiceLine[] {
  const lines = usageLines(terms, period, totals, drawn, until >= period.end);
  for (const { type, description, date, covers, quantity, unitPrice, id } of terms.fees(period)) {
    if (date > until) continue;
    const amount = quantity.times(unitPrice).round(terms.digits);
    const details = { subscription: id, quantity: quantity.toText(), unitPrice: unitPrice.toText() };
    // A term with no end is shown by its start alone.
    const shown = covers.end < NEVER ? covers : { start: covers.start, end: covers.start };
    lines.push(line(terms, type, description, shown, amount, details));
  }
  const rate = terms.taxRate(period);
  const taxed = totalOf(lines);
  if (rate !== undefined && rate !== '0' && !taxed.isZero()) {
    const tax = Fraction.of(taxed.toFixed()).times(rate).round(terms.digits);
    lines.push(line(terms, 'tax', `Tax at ${new Decimal(rate).times(100).toFixed()}%`, period, tax));
  }
  return lines;
}
