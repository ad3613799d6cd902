// A usage fee of formats 1 and 2 says what allowances covered, but not what they included or had left.
import { middleOf, type Invoice, type InvoiceLine } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import { allowanceDraws, allowanceSizes, coveredBy, withSpending } from '@meterline/rating';
import type { Drawn, Terms } from '@meterline/terms';

export const lacksAllowances = ({ type, allowances }: InvoiceLine) => type === 'usage_fee' && !allowances;

/**
 * Gives one account's invoices their `allowances`, by today's terms. It must be given them in order, since a pack has
 * left what the earlier ones did not draw. Those invoices do not tell what late usage drew.
 */
export class AllowanceHistory {
  private drawn: Drawn = new Map();
  /** By a period's start, what had been drawn by then. A reissue may bring a period a second time. */
  private readonly openings = new Map<number, Drawn>();

  constructor(private readonly terms: Terms) {}

  complete(invoice: Invoice): Invoice {
    if (!invoice.lines.some(lacksAllowances)) return invoice;
    return { ...invoice, lines: invoice.lines.map((line) => (lacksAllowances(line) ? this.completeLine(line) : line)) };
  }

  private completeLine(line: InvoiceLine): InvoiceLine {
    const { terms, openings } = this;
    const period = terms.calendar.periodAt(middleOf(line.from, line.to));
    const meters = line.meters.map((meter) => withSpending(terms, period, meter));
    const drawnBefore = openings.get(period.start) ?? this.drawn;
    const drawn = new Map(drawnBefore);
    if (!openings.has(period.start)) this.drawn = drawn;
    openings.set(period.start, drawnBefore);
    // A pack that is renewed within the period has two terms in it, and the earlier is drawn first.
    const given = new Map<string, Fraction>();
    for (const pack of allowanceSizes(terms, period)) {
      if (pack.balanceKey === undefined) continue;
      const before = drawn.get(pack.balanceKey) ?? Fraction.ZERO;
      const earlierTerms = given.get(pack.subscription) ?? Fraction.ZERO;
      const taken = coveredBy(pack, meters).minus(earlierTerms).min(pack.size.minus(before)).max(0);
      given.set(pack.subscription, earlierTerms.plus(taken));
      drawn.set(pack.balanceKey, before.plus(taken));
    }
    const allowances = allowanceDraws(terms, { period, until: period.end, meters, drawnBefore, drawnAfter: drawn });
    return { ...line, meters, allowances };
  }
}
