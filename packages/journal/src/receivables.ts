import type { Receivable } from '@meterline/contracts/responses';
import { Decimal, minorDigits } from '@meterline/money';
import type { InvoiceBalance } from './balances.ts';

export function receivableOf({ notYetDue, ...balance }: InvoiceBalance): Receivable {
  const digits = minorDigits(balance.currency);
  const credited = new Decimal(balance.credited);
  const owed = Decimal.max(0, new Decimal(balance.total).minus(credited));
  const remaining = new Decimal(balance.remaining).toDecimalPlaces(digits);
  const isCredited = balance.replacedBy !== undefined || (owed.isZero() && credited.gt(0));
  const [settled, unsettled] = [
    isCredited ? 'credited' : 'paid',
    notYetDue === undefined ? 'overdue' : 'open',
  ] as const;
  return {
    ...balance,
    credited: credited.toFixed(digits),
    writtenOff: new Decimal(balance.writtenOff).toFixed(digits),
    paid: owed.minus(remaining).toFixed(digits),
    remaining: remaining.toFixed(digits),
    status: remaining.isZero() ? settled : unsettled,
  };
}
