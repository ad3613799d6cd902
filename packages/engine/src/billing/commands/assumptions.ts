// An act says what it took to be true of the account when it was sent. Here that is checked.
import type { MoneyEvent } from '@meterline/contracts';
import type { Draft } from '@meterline/invoicing';
import type { Balances } from '@meterline/journal';
import { Decimal, moneyText, sumDecimals } from '@meterline/money';
import type { ReadAccount } from '../state.ts';
import { readBalances } from '../stored-journal.ts';
import { refused, type Refused } from './verdicts.ts';

export const invoiceCount = ({ state: { invoices } }: ReadAccount) =>
  invoices === 1 ? '1 invoice' : `${invoices} invoices`;

export const noInvoice = (account: ReadAccount, number: number) =>
  refused(`data.invoice is ${number}, but the account has ${invoiceCount(account)}`, 'not-found');

/** What was paid and not yet refunded. What corrections have left the account in credit can be paid out too. */
const refundable = ({ state: { journal } }: ReadAccount) =>
  Decimal.max(0, journal.paid, new Decimal(journal.debt).negated());

const GIVEN_BACK = ['refunded', 'credited', 'writtenOff'] as const;

const invoiceNamedBy = (event: MoneyEvent) => ('invoice' in event ? event.invoice : undefined);

/** The figures of those assumptions as they stand, for the invoice that the event names, or else for all. */
export function sumsGivenBack(
  { refunded = '0', invoices }: Pick<Balances, 'refunded' | 'invoices'>,
  event: MoneyEvent,
) {
  const named = invoices.filter(({ number }) => number === (invoiceNamedBy(event) ?? number));
  const sum = (key: 'credited' | 'writtenOff') => sumDecimals(named.map((invoice) => invoice[key])).toFixed();
  return { refunded, credited: sum('credited'), writtenOff: sum('writtenOff') };
}

/** The first that does not hold, but for `total`, which needs the invoice. */
export async function brokenAssumption(account: ReadAccount, event: MoneyEvent): Promise<Refused | undefined> {
  const { assumes = {} } = event;
  const { state, terms } = account;
  const text = (amount: Decimal | string) => moneyText(new Decimal(amount), terms.digits);
  if (assumes.debt !== undefined && !new Decimal(assumes.debt).eq(state.journal.debt))
    return refused(`the account's debt is ${text(state.journal.debt)} by now, not ${text(assumes.debt)}: look again`);
  if (assumes.refundable !== undefined && refundable(account).lt(assumes.refundable))
    return refused(`at most ${text(refundable(account))} can be refunded, which is what was paid less earlier refunds`);
  if (assumes.invoices !== undefined && assumes.invoices !== state.invoices)
    return refused(`the account has ${invoiceCount(account)} by now, not ${assumes.invoices}: look again`);
  if ((assumes.refunded ?? assumes.credited ?? assumes.writtenOff) === undefined) return undefined;
  const balances = await readBalances(account);
  const number = invoiceNamedBy(event);
  if (number !== undefined && number > balances.invoices.length) return noInvoice(account, number);
  const of = number === undefined ? 'its invoices' : `invoice ${number}`;
  const what = { refunded: 'is refunded', credited: `of ${of} is credited`, writtenOff: `of ${of} is written off` };
  const sums = sumsGivenBack(balances, event);
  const grown = GIVEN_BACK.find((key) => new Decimal(sums[key]).gt(assumes[key] ?? sums[key]));
  return (
    grown && refused(`${text(sums[grown])} ${what[grown]} by now: look again, and use a new id to send it all the same`)
  );
}

export function brokenTotal({ assumes }: MoneyEvent, { total }: Draft): Refused | undefined {
  if (assumes?.total === undefined || new Decimal(total).lte(assumes.total)) return undefined;
  return refused(`the invoice would come to ${total} by now, which is more than ${assumes.total}: look again`);
}
