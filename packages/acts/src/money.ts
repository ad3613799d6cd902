// The acts that send a signed money event. Each counts once per source and id.
import { formatInstant } from '@meterline/calendar';
import { LIMITS, Refusal, Rejection, quote, readEvent, type MoneyEvent } from '@meterline/contracts';
import type { AccountView } from '@meterline/engine';
import { Decimal, minorDigits, moneyText, sumDecimals } from '@meterline/money';
import type { z } from 'zod';
import { meteredTypes, writerOf } from './backend.ts';
import type { MoneyResult } from './results.ts';
import { INPUTS } from './inputs.ts';
import { nowOf, readInput, findAccount, type Act } from './act.ts';

const DEFAULT_SOURCE = 'meterline/api';

type Envelope = Pick<z.infer<typeof INPUTS.NewPayment>, 'id' | 'source' | 'time' | 'currency'>;
type Books = Awaited<ReturnType<typeof readBooks>>;

/** What an event comes to. `amount` is set where the event left it open. */
interface Outcome {
  amount?: string;
  debt?: Decimal;
  nextInvoice?: Decimal;
  warnings?: string[];
}

async function readBooks(view: AccountView) {
  const { balance, upcoming } = view.summary();
  const debt = new Decimal(upcoming).minus(balance);
  return { debt, events: await view.moneyEvents(), invoices: await view.receivables() };
}

const NO_BOOKS: Books = { debt: new Decimal(0), events: [], invoices: [] };

function checkCurrency(given: string | undefined, currency: string): void {
  if (given === undefined || given.toUpperCase() === currency) return;
  throw new Refusal('conflict', `the account is billed in ${currency}, not ${quote(given)}: convert the amount first`);
}

export function tooFine(amount: string, currency: string): string | undefined {
  const digits = minorDigits(currency);
  if (new Decimal(amount).decimalPlaces() <= digits) return undefined;
  return `amount ${amount} is finer than the minor unit of ${currency}, which has ${digits} decimals`;
}

function checked(cloudEvent: object): MoneyEvent {
  try {
    return readEvent(cloudEvent) as MoneyEvent;
  } catch (error) {
    throw error instanceof Rejection ? new Refusal('invalid', error.message.replace(/^data\./, '')) : error;
  }
}

function invoiceIn({ invoices }: Books, number: number) {
  const invoice = invoices.find((one) => one.number === number);
  if (!invoice) throw new Refusal('not-found', `the account has no invoice ${number}`);
  return invoice;
}

/** The first of its source and id, if the workers have seen one. */
function earlierOf({ events }: Books, event: MoneyEvent) {
  const earlier = events.find(
    ({ kind, source, id }) => kind === event.kind && source === event.source && id === event.id,
  );
  const sameAmount = event.amount === undefined || new Decimal(earlier?.amount ?? 0).eq(event.amount);
  const sameInvoice = event.kind !== 'credit' || event.invoice === earlier?.invoice;
  if (!earlier || (sameAmount && sameInvoice)) return earlier;
  const what = sameInvoice ? (earlier.amount ?? 'the whole invoice') : `invoice ${earlier.invoice}`;
  throw new Refusal('conflict', `${event.kind} ${quote(event.id)} was already made, for ${what}`);
}

async function sendMoney<Event extends MoneyEvent>(
  act: Act,
  type: string,
  { id = act.idempotencyKey, source = DEFAULT_SOURCE, time, currency: stated, ...data }: Envelope,
  judge: (event: Event, books: Books, account: { currency: string; taxRate: string }) => Outcome,
): Promise<MoneyResult> {
  const { backend, account, dryRun } = act;
  const writer = writerOf(backend);
  const { currency, config, seen: books = NO_BOOKS } = await findAccount(backend, account, readBooks);
  if ((await meteredTypes(backend)).has(type))
    throw new Refusal(
      'conflict',
      `a SKU meters events of the type ${type}, so this one would be billed as usage: give that SKU another type`,
    );
  if (id === undefined && !dryRun) throw new Refusal('invalid', 'id is missing');
  const now = await nowOf(backend);
  const envelope = {
    specversion: '1.0',
    id: id ?? '(none yet)',
    source,
    type,
    subject: account,
    time: time ?? formatInstant(now),
  };
  const asked = checked({ ...envelope, data });
  if ('invoice' in data && data.invoice !== undefined && !('invoice' in asked && asked.invoice))
    throw new Refusal('invalid', `invoice must be an invoice's number, not ${quote(data.invoice)}`);
  if (writer.wallClock && asked.time > now + LIMITS.futureSeconds)
    throw new Refusal('invalid', 'time is over an hour in the future');
  checkCurrency(stated, currency);
  const fine = asked.amount === undefined ? undefined : tooFine(asked.amount, currency);
  // Some programs sum payments as doubles, so a payment is remarked on and not refused.
  if (fine && asked.kind !== 'payment') throw new Refusal('invalid', fine);

  const earlier = earlierOf(books, asked);
  const outcome = earlier ? {} : judge(asked as Event, books, { currency, taxRate: config.taxRate ?? '0' });
  const amount = earlier?.amount ?? outcome.amount ?? asked.amount ?? '0';
  const warnings = [...(fine ? [fine] : []), ...(outcome.warnings ?? [])];
  const result = {
    source,
    id: asked.id,
    time: earlier?.time ?? formatInstant(asked.time),
    amount,
    ...(warnings.length > 0 && { warnings }),
  };
  if (dryRun) {
    const money = (value = new Decimal(0)) => moneyText(value, minorDigits(currency));
    const debtAfter = money(books.debt.plus(outcome.debt ?? 0));
    return {
      ...result,
      effect: { currency, debtBefore: money(books.debt), debtAfter, nextInvoice: money(outcome.nextInvoice) },
    };
  }
  const invoice = 'invoice' in asked ? asked.invoice : undefined;
  const cloudEvent = { ...envelope, data: { ...data, amount, invoice } };
  if (!earlier) await writer.send([{ event: checked(cloudEvent), json: JSON.stringify(cloudEvent) }]);
  return result;
}

type Of<Kind> = Extract<MoneyEvent, { kind: Kind }>;

export const recordPayment = (act: Act) =>
  sendMoney<Of<'payment'>>(
    act,
    'payment.received',
    readInput(INPUTS.NewPayment, act.input),
    ({ amount, invoice }, books) => {
      const left = invoice === undefined ? undefined : invoiceIn(books, invoice).remaining;
      const over = left !== undefined && new Decimal(amount).gt(left);
      const warnings = over
        ? [`invoice ${invoice} has ${left} left to pay; the rest goes to the oldest that is open, or stays as credit`]
        : [];
      return { debt: new Decimal(amount).negated(), warnings };
    },
  );

export const refundPayment = (act: Act) =>
  sendMoney<Of<'refund'>>(
    act,
    'payment.refunded',
    readInput(INPUTS.NewRefund, act.input),
    ({ amount }, { events, debt }) => {
      const sum = (wanted: string) =>
        sumDecimals(events.flatMap((one) => (one.kind === wanted ? [one.amount ?? '0'] : [])));
      // What corrections left it in credit can be paid out too.
      const most = Decimal.max(sum('payment').minus(sum('refund')), debt.negated());
      if (most.lt(amount))
        throw new Refusal(
          'conflict',
          `at most ${most.toFixed()} can be refunded, which is what was paid less earlier refunds`,
        );
      return { debt: new Decimal(amount) };
    },
  );

export const addCharge = (act: Act) =>
  sendMoney<Of<'charge'>>(
    act,
    'charge.added',
    readInput(INPUTS.NewCharge, act.input),
    ({ amount }, _books, { currency, taxRate }) => {
      const tax = new Decimal(amount).times(taxRate).toDecimalPlaces(minorDigits(currency), Decimal.ROUND_HALF_UP);
      return { nextInvoice: tax.plus(amount) };
    },
  );

export function creditInvoice(act: Act): Promise<MoneyResult> {
  const input = { ...readInput(INPUTS.NewCreditNote, act.input), invoice: act.target };
  return sendMoney<Of<'credit'>>(act, 'invoice.credited', input, (event, books) => {
    const { total, credited, remaining } = invoiceIn(books, event.invoice);
    const most = event.writeOff ? new Decimal(remaining) : new Decimal(total).minus(credited);
    const left = event.writeOff ? 'left to pay' : 'left to credit';
    if (most.lte(0)) throw new Refusal('conflict', `invoice ${event.invoice} has nothing ${left}`);
    if (most.lt(event.amount ?? 0))
      throw new Refusal('conflict', `invoice ${event.invoice} has only ${most.toFixed()} ${left}`);
    const amount = event.amount ?? most.toFixed();
    return { amount, debt: new Decimal(amount).negated() };
  });
}
