// Formats 1 and 2 had no journal. They counted what an account had paid and been charged, and kept money that was not
// due or not counted yet in one list with the timers.
import { secondsOf } from '@meterline/calendar';
import type { CollectionState, Timer } from '@meterline/collections';
import type { CreditEvent, Invoice } from '@meterline/contracts';
import type { Receivable } from '@meterline/contracts/responses';
import type { Movement } from '@meterline/journal';
import { Decimal, sumDecimals } from '@meterline/money';
import type { FeedMessage, MoneyMessage, Receipt } from '@meterline/terms';

type EarlierPending =
  | { kind: 'payment' | 'refund' | 'due'; at: number; amount: string; invoice?: number }
  | { kind: 'credit'; at: number; event: CreditEvent; receipt: Receipt }
  | { kind: 'frozen' | 'released' | 'fees' | 'charge' | 'end'; at: number };

export interface EarlierState extends Omit<CollectionState, 'journal' | 'uninvoiced' | 'timers'> {
  paid: string;
  /** What had fallen due or been deducted. */
  charged: string;
  pending: EarlierPending[];
  invoices: number;
  deductedThrough: number;
  creditNotes?: number;
  registered?: true;
  /** Format 2, on a balance: the version of the terms under which its closed periods were last worked out. */
  reviewed?: number;
  /** Format 2, on a balance: what corrections would have added with the next invoice. */
  corrections?: string;
}

/** What is still needed of an earlier state to give the account its journal. */
export interface EarlierMoney {
  paid: string;
  /** The payments and refunds that were not in `paid` yet. */
  movements: Movement[];
  /** Format 1 names no invoice. */
  dues: { at: number; amount: string; invoice?: number | undefined }[];
  reviewed?: number | undefined;
  corrections?: string | undefined;
}

/** The field beside the books in which format 2 kept what was left to pay. */
export const EARLIER_RECEIVABLES = 'receivables';

export interface EarlierReceivables {
  /** Each with its place in the shard's register. */
  invoices: { place: number; receivable: Receivable }[];
  /** The sums of the payments that named an invoice, by its number. */
  named: Record<number, string>;
}

export const isEarlierState = (state: object): state is EarlierState => !('journal' in state);

const signed = ({ kind, amount }: Movement) => new Decimal(amount).times(kind === 'payment' ? 1 : -1);

/** Its totals give the same balance, and stand in until the account has its journal. */
export function fromEarlierState({
  paid,
  charged,
  pending,
  reviewed,
  corrections,
  creditNotes = 0,
  ...kept
}: EarlierState) {
  const money: EarlierMoney = { paid, movements: [], dues: [], reviewed, corrections };
  const timers: Timer[] = [];
  const commands: { at: number; event: CreditEvent; receipt: Receipt }[] = [];
  for (const item of pending) {
    if (item.kind === 'credit') commands.push({ at: item.at, event: item.event, receipt: item.receipt });
    else if (!('amount' in item)) timers.push(item);
    else if (item.kind === 'due') money.dues.push({ at: item.at, amount: item.amount, invoice: item.invoice });
    else {
      const { kind, at, amount, invoice } = item;
      timers.push({ kind, at, amount });
      money.movements.push({ kind, id: '', time: at, amount, invoice });
    }
  }
  const notYetDue = sumDecimals(money.dues.map(({ amount }) => amount));
  const cash = sumDecimals([paid, ...money.movements.map(signed)]);
  const debt = notYetDue.plus(charged).minus(cash).toFixed();
  const journal = { entries: 0, debt, paid: cash.toFixed(), notYetDue: notYetDue.toFixed() };
  return {
    ...kept,
    creditNotes,
    journal,
    uninvoiced: {},
    timers,
    commands,
    earlierMoney: money,
    paymentsUnlisted: true as const,
  };
}

/** By an invoice's number: when it falls due, and with how much. */
export function duesByInvoice(
  { dues }: EarlierMoney,
  invoices: readonly Invoice[],
): Map<number, { at: number; amount: string }> {
  const byInvoice = new Map<number, { at: number; amount: string }>();
  for (const { at, amount, invoice } of dues.toReversed()) {
    const free = invoices.filter(({ number }) => !byInvoice.has(number));
    const number = invoice ?? (free.findLast(({ dueAt }) => secondsOf(dueAt) === at) ?? free.at(-1))?.number;
    if (number !== undefined) byInvoice.set(number, { at, amount });
  }
  return byInvoice;
}

/** Month-close kept only the sum of the payments. It stands for them, dated `now`, until windowing has listed them. */
export function summedMovements(
  { paid, movements }: EarlierMoney,
  named: EarlierReceivables['named'],
  now: number,
): Movement[] {
  const forInvoices = Object.entries(named).map(([invoice, amount]): Movement => ({
    kind: 'payment',
    id: '',
    time: now,
    amount,
    invoice: Number(invoice),
  }));
  const rest = new Decimal(paid).minus(sumDecimals(Object.values(named)));
  const other: Movement = { kind: rest.lt(0) ? 'refund' : 'payment', id: '', time: now, amount: rest.abs().toFixed() };
  return [...forInvoices, ...(rest.isZero() ? [] : [other]), ...movements];
}

/** A payment on the feed of formats 1 and 2 has no id, and in format 1 does not say when it arrived. */
export function fromEarlierPayment(message: Extract<FeedMessage, { type: 'payment' }>, now: number): MoneyMessage {
  const { account, time, amount, invoice, clock = now } = message;
  const event = { kind: 'payment', id: '', source: '', account, time, amount, invoice } as const;
  const receipt = { origin: { file: 'feed', line: 0 }, original: '', time };
  return { type: 'money', account, clock, event: { ...event, recordedTime: undefined, currency: undefined }, receipt };
}
