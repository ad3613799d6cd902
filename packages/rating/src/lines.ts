import type { Range } from '@meterline/calendar';
import type { InvoiceLine, LineType } from '@meterline/contracts';
import type { Decimal } from '@meterline/money';
import type { Terms } from '@meterline/terms';

/** A line of quantity 1, unless `details` say otherwise. */
export function line(
  { calendar, digits }: Terms,
  type: LineType,
  description: string,
  covers: Range,
  total: Decimal,
  details: Partial<InvoiceLine> = {},
): InvoiceLine {
  const amount = total.toFixed(digits);
  const [from, to] = [calendar.format(covers.start), calendar.format(covers.end)];
  return {
    type,
    description,
    subscription: null,
    from,
    to,
    quantity: '1',
    unitPrice: amount,
    amount,
    meters: [],
    ...details,
  };
}
