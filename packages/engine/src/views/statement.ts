// An account's money, event by event.
import { Receivables, copyBooks, pendingSum, storedCreditNotes, upTo, type ReadAccount } from '../billing/index.ts';
import type { StoredMoney } from '@meterline/metering';
import { Decimal, moneyText } from '@meterline/money';
import { accountKey, json, type Workspace } from '@meterline/state';
import type { Terms } from '@meterline/terms';

export interface MoneyEntry {
  kind: 'payment' | 'refund' | 'charge' | 'credit';
  source: string;
  id: string;
  time: string;
  /** Left out for a credit of all that is left. */
  amount?: string | undefined;
  invoice?: number | undefined;
  reason?: string;
  description?: string;
}

export interface StatementEntry {
  at: string;
  kind: 'invoice' | 'credit_note' | 'payment' | 'refund';
  /** That of the document, or the event's id. */
  reference: string;
  /** What it adds to the debt: negative for a payment or a credit note. */
  amount: string;
  /** After it. */
  debt: string;
}

export interface Statement {
  currency: string;
  /** In order of time. */
  entries: StatementEntry[];
  /** Invoices, less credit notes, less payments, plus refunds. A negative debt is owed to the account. */
  debt: string;
  /** The same by the ledger, which is kept apart from the documents. The two are equal once month-close has caught up. */
  ledgerDebt: string;
}

export async function moneyEvents(windowing: Workspace, account: string, { calendar }: Terms): Promise<MoneyEntry[]> {
  const stored = await windowing.readAll(accountKey('payments', account), json<StoredMoney>());
  return [...stored]
    .sort(([a, one], [b, other]) => one.time - other.time || (a < b ? -1 : 1))
    .map(([field, { kind = 'payment' as const, time, text, ...rest }]) => {
      const [source, id] = JSON.parse(field) as [string, string];
      const named = text === undefined ? {} : kind === 'charge' ? { description: text } : { reason: text };
      return { kind, source, id, time: calendar.format(time), ...rest, ...named };
    });
}

async function ledgerDebt(account: ReadAccount): Promise<Decimal> {
  const { ledger } = account;
  const invoiced = pendingSum(ledger, 'due')
    .plus(ledger.charged)
    .minus((await copyBooks(account)).deductedAhead);
  return invoiced.minus(ledger.paid).minus(pendingSum(ledger, 'payment')).plus(pendingSum(ledger, 'refund'));
}

export async function statementOf(account: ReadAccount, money: readonly MoneyEntry[]): Promise<Statement> {
  const { currency, digits } = account.terms;
  const entry = (at: string, kind: StatementEntry['kind'], reference: string, amount: string) => ({
    at,
    kind,
    reference,
    amount: new Decimal(amount).times(kind === 'invoice' || kind === 'refund' ? 1 : -1),
  });
  const invoices = await Receivables.read(account);
  const notes = await storedCreditNotes(account, upTo(account.ledger.creditNotes ?? 0));
  let debt = new Decimal(0);
  const entries = [
    ...invoices.map(({ issuedAt, reference, total }) => entry(issuedAt, 'invoice', reference, total)),
    ...notes.map(({ data }) => entry(data.issuedAt, 'credit_note', data.reference, data.total)),
    ...money.flatMap(({ kind, time, id, amount = '0' }) =>
      kind === 'payment' || kind === 'refund' ? [entry(time, kind, id, amount)] : [],
    ),
  ]
    .sort((a, b) => Date.parse(a.at) - Date.parse(b.at))
    .map(({ amount, ...rest }) => ({
      ...rest,
      amount: moneyText(amount, digits),
      debt: moneyText((debt = debt.plus(amount)), digits),
    }));
  return { currency, entries, debt: moneyText(debt, digits), ledgerDebt: moneyText(await ledgerDebt(account), digits) };
}
