// A usage fee of formats 1 and 2 says what allowances covered, but not what they included or had left.
import { secondsOf } from '@meterline/calendar';
import type { Invoice, InvoiceLine } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import { allowanceDraws, allowanceSizes, coveredBy, withSpending } from '@meterline/rating';
import type { Drawn, Terms } from '@meterline/terms';

export const lacksAllowances = ({ type, allowances }: InvoiceLine) => type === 'usage_fee' && !allowances;

/**
 * Gives one account's invoices their `allowances`, by today's terms. It must be given them in order, since a pack has
 * left what the earlier ones did not draw. Those invoices do not tell what late usage drew.
 */
export class AllowanceHistory {
  private readonly drawn: Drawn = new Map();

  constructor(private readonly terms: Terms) {}

  complete(invoice: Invoice): Invoice {
    if (!invoice.lines.some(lacksAllowances)) return invoice;
    return { ...invoice, lines: invoice.lines.map((line) => (lacksAllowances(line) ? this.completeLine(line) : line)) };
  }

  private completeLine(line: InvoiceLine): InvoiceLine {
    const { terms, drawn } = this;
    const period = terms.calendar.periodAt(Math.floor((secondsOf(line.from) + secondsOf(line.to)) / 2));
    const meters = line.meters.map((meter) => withSpending(terms, period, meter));
    const drawnBefore = new Map(drawn);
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
