import type { ChargeEvent, CreditEvent, MoneyEvent, PaymentEvent, RefundEvent } from './events-in.ts';
import {
  isAbsent,
  readDecimal,
  readName,
  readOptionalName,
  readQuantity,
  wholeNumber,
  wrong,
  type Fields,
} from './fields.ts';
import { invalid } from './rejection.ts';

type Data<Event extends MoneyEvent> = Omit<Event, 'id' | 'source' | 'account' | 'time' | 'recordedTime'>;

const invoiceNumber = (value: unknown) => wholeNumber(value, 1, Number.MAX_SAFE_INTEGER);

const currencyOf = ({ currency }: Fields) =>
  typeof currency === 'string' && /^[a-z]{3}$/i.test(currency) ? currency.toUpperCase() : undefined;

/** An `invoice` that is no number is the payer's own note, and the payment settles the oldest. */
const payment = (data: Fields): Data<PaymentEvent> => ({
  kind: 'payment',
  amount: readQuantity('data.amount', data.amount),
  invoice: invoiceNumber(data.invoice),
  currency: currencyOf(data),
});

const refund = (data: Fields): Data<RefundEvent> => ({
  kind: 'refund',
  amount: readQuantity('data.amount', data.amount),
  reason: readOptionalName('data.reason', data.reason) || undefined,
  currency: currencyOf(data),
});

const charge = (data: Fields): Data<ChargeEvent> => ({
  kind: 'charge',
  amount: readDecimal('data.amount', data.amount),
  description: readName('data.description', data.description),
  currency: currencyOf(data),
});

function credit(data: Fields): Data<CreditEvent> {
  const invoice = invoiceNumber(data.invoice);
  if (invoice === undefined) throw wrong('data.invoice', data.invoice, "an invoice's number");
  // JSON writes NaN as null, and a credit with no amount voids the invoice.
  if (data.amount === null) throw invalid('data.amount is null; leave it out to credit all that is left');
  const amount = data.amount === undefined ? undefined : readQuantity('data.amount', data.amount);
  if (amount === '0') throw invalid('data.amount must be above 0; leave it out to credit all that is left');
  if (!isAbsent(data.writeOff) && typeof data.writeOff !== 'boolean') {
    throw wrong('data.writeOff', data.writeOff, 'true or false');
  }
  const reason = readName('data.reason', data.reason);
  return { kind: 'credit', invoice, amount, reason, writeOff: data.writeOff === true, currency: currencyOf(data) };
}

/** What reads the `data` of each type of money event. */
export const MONEY_READERS = {
  'payment.received': payment,
  'payment.refunded': refund,
  'charge.added': charge,
  'invoice.credited': credit,
};

export const isMoneyType = (type: unknown) => Object.hasOwn(MONEY_READERS, String(type));
