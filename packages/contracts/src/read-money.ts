import type {
  ApprovalEvent,
  Assumptions,
  ChargeEvent,
  CreditEvent,
  DiscardEvent,
  HoldEvent,
  MoneyEvent,
  PaymentEvent,
  RefundEvent,
  ReissueEvent,
} from './events-in.ts';
import {
  isAbsent,
  readDecimal,
  readName,
  readObject,
  readOptionalName,
  readQuantity,
  wholeNumber,
  wrong,
  type Fields,
} from './fields.ts';
import { invalid, quote } from './rejection.ts';

type Data<Event extends MoneyEvent> = Omit<Event, 'id' | 'source' | 'account' | 'time' | 'recordedTime'>;

const invoiceNumber = (value: unknown) => wholeNumber(value, 1, Number.MAX_SAFE_INTEGER);

const currencyOf = ({ currency }: Fields) =>
  typeof currency === 'string' && /^[a-z]{3}$/i.test(currency) ? currency.toUpperCase() : undefined;

const ASSUMED_AMOUNTS = ['debt', 'refundable', 'refunded', 'credited', 'writtenOff', 'total'] as const;

/** A misspelt one would guard nothing, so it is refused. */
function readAssumptions(value: unknown): Assumptions {
  const assumes: Assumptions = {};
  for (const [key, given] of Object.entries(readObject('data.assumes', value))) {
    const amount = ASSUMED_AMOUNTS.find((name) => name === key);
    if (amount) assumes[amount] = readDecimal(`data.assumes.${key}`, given);
    else if (key !== 'invoices')
      throw invalid(`data.assumes has ${quote(key)}, which is none of ${ASSUMED_AMOUNTS.join(', ')} and invoices`);
    else if ((assumes.invoices = wholeNumber(given, 0, Number.MAX_SAFE_INTEGER)) === undefined)
      throw wrong('data.assumes.invoices', given, 'a whole number');
  }
  return assumes;
}

/** What every money event may have. */
const shared = (data: Fields) => ({
  currency: currencyOf(data),
  ...(!isAbsent(data.assumes) && { assumes: readAssumptions(data.assumes) }),
});

function readInvoice(value: unknown): number {
  const invoice = invoiceNumber(value);
  if (invoice === undefined) throw wrong('data.invoice', value, "an invoice's number");
  return invoice;
}

/** An `invoice` that is no number is the payer's own note, and the payment settles the oldest. */
const payment = (data: Fields): Data<PaymentEvent> => ({
  kind: 'payment',
  amount: readQuantity('data.amount', data.amount),
  invoice: invoiceNumber(data.invoice),
  ...shared(data),
});

const refund = (data: Fields): Data<RefundEvent> => ({
  kind: 'refund',
  amount: readQuantity('data.amount', data.amount),
  reason: readOptionalName('data.reason', data.reason) || undefined,
  ...shared(data),
});

const charge = (data: Fields): Data<ChargeEvent> => ({
  kind: 'charge',
  amount: readDecimal('data.amount', data.amount),
  description: readName('data.description', data.description),
  ...shared(data),
});

function credit(data: Fields): Data<CreditEvent> {
  const invoice = readInvoice(data.invoice);
  // JSON writes NaN as null, and a credit with no amount voids the invoice.
  if (data.amount === null) throw invalid('data.amount is null; leave it out to credit all that is left');
  const amount = data.amount === undefined ? undefined : readQuantity('data.amount', data.amount);
  if (amount === '0') throw invalid('data.amount must be above 0; leave it out to credit all that is left');
  if (!isAbsent(data.writeOff) && typeof data.writeOff !== 'boolean') {
    throw wrong('data.writeOff', data.writeOff, 'true or false');
  }
  const reason = readName('data.reason', data.reason);
  return { kind: 'credit', invoice, amount, reason, writeOff: data.writeOff === true, ...shared(data) };
}

const hold = (data: Fields): Data<HoldEvent> => ({
  kind: 'hold',
  reason: readName('data.reason', data.reason),
  ...shared(data),
});

const approval = (data: Fields): Data<ApprovalEvent> => ({ kind: 'approval', ...shared(data) });

const reissue = (data: Fields): Data<ReissueEvent> => ({
  kind: 'reissue',
  invoice: readInvoice(data.invoice),
  reason: readName('data.reason', data.reason),
  ...shared(data),
});

function discard(data: Fields): Data<DiscardEvent> {
  // Windowing decides it, and knows no debts or invoices.
  if (!isAbsent(data.assumes)) throw invalid('an account.discarded cannot have data.assumes');
  return { kind: 'discard', reason: readName('data.reason', data.reason), currency: currencyOf(data) };
}

/** What reads the `data` of each type of money event. */
export const MONEY_READERS = {
  'payment.received': payment,
  'payment.refunded': refund,
  'charge.added': charge,
  'invoice.credited': credit,
  'invoice.held': hold,
  'invoice.approved': approval,
  'invoice.reissued': reissue,
  'account.discarded': discard,
};

export const isMoneyType = (type: unknown) => Object.hasOwn(MONEY_READERS, String(type));
