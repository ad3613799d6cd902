import type { Issued } from '@meterline/contracts';
import { Fraction, type Decimal } from '@meterline/money';

/**
 * The tax within `amount`, credited on an invoice of which `creditedBefore` was credited already. It is rounded on all
 * that has been credited, so that notes which void an invoice add up to its tax.
 */
export function creditedTax(
  invoice: Pick<Issued, 'tax' | 'total'>,
  creditedBefore: Decimal,
  amount: Decimal,
  digits: number,
): Decimal {
  const taxOn = (part: Decimal) => Fraction.of(part.toFixed()).times(invoice.tax).over(invoice.total).round(digits);
  return taxOn(creditedBefore.plus(amount)).minus(taxOn(creditedBefore));
}
