import type { InvoiceStatus } from '@meterline/contracts';
import { Decimal, minorDigits } from '@meterline/money';
import type { InvoiceBalance, StatedByInvoice } from './balances.ts';

/** An invoice with its status and what is left to pay, in whole minor units. */
export interface Receivable extends StatedByInvoice {
  /** By credit notes. `writtenOff` is a part of it. */
  credited: string;
  writtenOff: string;
  paid: string;
  remaining: string;
  status: InvoiceStatus;
  /** The number of the invoice that a reissue put in its place. */
  replacedBy?: number;
}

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
