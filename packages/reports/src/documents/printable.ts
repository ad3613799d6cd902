// What is printed on an invoice or a credit note. The page and the PDF only lay it out.
import {
  referenceOf,
  type CreditNoteEvent,
  type Invoice,
  type InvoiceEvent,
  type InvoiceLine,
  type Meter,
  type Party,
} from '@meterline/contracts';
import { completeInvoice, taxRateOf } from '@meterline/migrations';
import { Fraction, decimalPlaces } from '@meterline/money';
import { sumOf } from '../explain/rows.ts';
import { BEYOND_METERS, RATE_NAMES, grouped, includedIn, meterName, padded, percent } from '../figures.ts';

export interface PrintedRow {
  label: string;
  detail?: string;
  quantity?: string;
  unit?: string;
  unitPrice?: string;
  /** The rows' amounts add up to the net total. */
  amount?: string;
  /** Set where it breaks down the row before it. */
  part?: true;
}

export interface Printable {
  title: string;
  reference: string;
  issuedAt: string;
  facts: { label: string; value: string }[];
  parties: { label: string; lines: string[] }[];
  rows: PrintedRow[];
  /** Net, each tax, and the total. */
  totals: { label: string; amount: string }[];
  notes: string[];
}

export const COLUMN_NAMES = {
  label: 'Description',
  quantity: 'Quantity',
  unitPrice: 'Unit price',
  amount: 'Net amount',
};

const date = (instant: string) => instant.slice(0, 10);
/** The wall-clock time, without a midnight. */
const when = (instant: string) => `${date(instant)} ${instant.slice(11, 16)}`.replace(' 00:00', '');
const span = (from: string, to: string) => (from === to ? when(from) : `${when(from)} to ${when(to)}`);
const periodOf = ({ periodStart, periodEnd }: Invoice) =>
  `${span(periodStart, periodEnd)} (UTC${periodEnd.slice(19).replace('Z', '')})`;
const factsOf = (facts: Record<string, string>) => Object.entries(facts).map(([label, value]) => ({ label, value }));

function partyLines({ name, address, email, taxId }: Partial<Party>): string[] {
  return [name, ...(address?.split(/\r?\n/) ?? []), email, taxId && `Tax ID: ${taxId}`].flatMap((line) => line || []);
}

function partiesOf(account: string, { seller, billTo }: Pick<Invoice, 'seller' | 'billTo'>): Printable['parties'] {
  return [
    ...(seller ? [{ label: 'From', lines: partyLines(seller) }] : []),
    { label: 'To', lines: partyLines({ name: account, ...billTo }) },
  ];
}

function meterRows(meter: Meter, detail: string): PrintedRow[] {
  const { unit, used, amount, allowances, rates, unpriced } = meter;
  const whole = { label: meterName(meter), detail, quantity: grouped(used), unit, amount: grouped(amount) };
  const price = (unitPrice: string) => grouped(padded(unitPrice, amount));
  const [only] = rates;
  if (only?.type === 'on_demand' && only.quantity === used) return [{ ...whole, unitPrice: price(only.unitPrice) }];
  const parts = [
    ...allowances.map((one) => ({ label: includedIn(one), quantity: one.quantity, unitPrice: price('0') })),
    ...rates.map((one) => ({ label: RATE_NAMES[one.type], quantity: one.quantity, unitPrice: price(one.unitPrice) })),
    ...(unpriced ? [{ label: 'Not priced yet', quantity: unpriced }] : []),
  ];
  return [whole, ...parts.map((part): PrintedRow => ({ ...part, quantity: grouped(part.quantity), part: true }))];
}

/** A correction has no rates, so its unit price is the mean. */
function correctedRow(meter: Meter, detail: string): PrintedRow {
  const { unit, billable, amount } = meter;
  const row = { label: meterName(meter), detail, amount: grouped(amount) };
  const mean = billable === '0' ? undefined : Fraction.of(amount).over(billable);
  if (!mean || mean.compare(0) < 0) return { ...row, quantity: '1', unitPrice: row.amount };
  return { ...row, quantity: grouped(billable), unit, unitPrice: grouped(padded(mean.toText(), amount)) };
}

function lineRows(line: InvoiceLine): PrintedRow[] {
  const { description, subscription, meters, quantity, unitPrice, amount } = line;
  const dates = `${span(line.from, line.to)}${line.corrects ? `, corrects ${line.corrects}` : ''}`;
  if (meters.length === 0) {
    const figures = { quantity: grouped(quantity), unitPrice: grouped(padded(unitPrice, amount)) };
    const detail = subscription ? `${subscription}, ${dates}` : dates;
    return [{ label: description, detail, ...figures, amount: grouped(amount) }];
  }
  const detail = `${description}, ${dates}`;
  const rows = meters.flatMap((meter) =>
    line.correctsPeriod ? correctedRow(meter, detail) : meterRows(meter, detail),
  );
  const rest = Fraction.of(amount).minus(sumOf(meters));
  if (rest.isZero()) return rows;
  const text = grouped(rest.toFixed(decimalPlaces(amount)));
  return [...rows, { label: BEYOND_METERS, detail, quantity: '1', unitPrice: text, amount: text }];
}

function taxLabel(line: InvoiceLine, { lines }: Invoice): string {
  const sameTime = (other: InvoiceLine) =>
    line.correctsPeriod ? other.correctsPeriod && other.from === line.from : !other.correctsPeriod;
  const base = sumOf(lines.filter((other) => other.type !== 'tax' && sameTime(other)));
  const rate = taxRateOf(line);
  const period = line.correctsPeriod ? `, for ${span(line.from, line.to)}` : '';
  const at = rate === undefined ? '' : ` at ${percent(rate)}`;
  return `Tax${at} on ${grouped(base.toFixed(decimalPlaces(line.amount)))}${period}`;
}

function totalsOf(currency: string, total: string, taxes: Printable['totals']): Printable['totals'] {
  const digits = decimalPlaces(total);
  return [
    { label: 'Net', amount: Fraction.of(total).minus(sumOf(taxes)).toFixed(digits) },
    ...(taxes.length ? taxes : [{ label: 'Tax', amount: Fraction.ZERO.toFixed(digits) }]),
    { label: `Total, ${currency}`, amount: total },
  ].map(({ label, amount }) => ({ label, amount: grouped(amount) }));
}

export function printableInvoice(invoice: InvoiceEvent): Printable {
  const { subject: account, data } = completeInvoice(invoice);
  const { reference, issuedAt } = data;
  const taxes = data.lines.filter(({ type }) => type === 'tax');
  const due = data.payment === 'balance' ? 'Deducted from the balance' : when(data.dueAt);
  return {
    ...{ title: 'Invoice', reference, issuedAt },
    facts: factsOf({
      Reference: reference,
      Date: date(issuedAt),
      Account: account,
      Period: periodOf(data),
      Due: due,
      ...(data.replaces && { Replaces: referenceOf('INV', account, data.replaces) }),
    }),
    parties: partiesOf(account, data),
    rows: data.lines.filter((line) => !taxes.includes(line)).flatMap(lineRows),
    totals: totalsOf(
      data.currency,
      data.total,
      taxes.map((line) => ({ label: taxLabel(line, data), amount: line.amount })),
    ),
    notes: data.total.startsWith('-') ? ['The total is owed to the account.'] : [],
  };
}

/** `invoice` is the one that the note credits. */
export function printableCreditNote({ subject: account, data }: CreditNoteEvent, invoice: InvoiceEvent): Printable {
  const { reference, issuedAt, currency, total, tax, taxRate } = data;
  const net = grouped(data.subtotal);
  const label = taxRate === null ? 'Tax' : `Tax at ${percent(taxRate)} on ${net}`;
  const credited = `${data.invoiceReference} of ${date(completeInvoice(invoice).data.issuedAt)}`;
  return {
    ...{ title: 'Credit note', reference, issuedAt },
    facts: factsOf({
      ...{ Reference: reference, Date: date(issuedAt), Account: account },
      ...{ 'Credits invoice': credited, Period: periodOf(invoice.data) },
    }),
    parties: partiesOf(account, data),
    rows: [{ label: data.reason, quantity: '1', unitPrice: net, amount: net }],
    totals: totalsOf(currency, total, [{ label, amount: tax }]),
    notes: [`The total is ${data.writeOff ? 'written off, and ' : ''}taken off what the account owes.`],
  };
}
