// The entries of invoices and credit notes.
import { secondsOf } from '@meterline/calendar';
import { groupBy, middleOf, type CreditNote, type Invoice, type InvoiceLine } from '@meterline/contracts';
import { Decimal, Fraction, sumDecimals, totalOf } from '@meterline/money';
import type { Deferral } from './balances.ts';
import { isPaidInAdvance, termOf } from './deferrals.ts';
import { BAD_DEBT, DEFERRED, PREPAID, RECEIVABLE, REVENUE, TAX, UNBILLED } from './entries.ts';
import { balancing, type Journal, type NewPosting } from './journal.ts';

const CORRECTION = `${REVENUE}correction`;

/** Some of an invoice's subtotal, and the revenue that it is or will become. */
interface Part {
  line: InvoiceLine;
  /** What names the line's deferral, if it has one. */
  id: string;
  ledger: string;
  amount: Decimal;
}

/** A meter is revenue of its SKU. The rest of a line is revenue of its type. */
function partsOf({ number, lines }: Invoice): Part[] {
  return lines.flatMap((line, index) => {
    if (line.type === 'tax') return [];
    const part = (name: string, amount: Decimal) => ({
      line,
      id: `${number}.${index + 1}`,
      ledger: REVENUE + name,
      amount,
    });
    const bySku = groupBy(line.meters, ({ sku }) => sku);
    const meters = [...bySku].map(([sku, own]) => part(sku, totalOf(own)));
    const all = [...meters, part(line.type, new Decimal(line.amount).minus(totalOf(line.meters)))];
    return all.filter(({ amount }) => !amount.isZero());
  });
}

/** A dated fee is booked on its date, a reissue on its own, and all else on the period's last day. */
function bookedAt(invoice: Invoice, { type, date, from, correctsPeriod }: InvoiceLine): number {
  if (invoice.replaces !== undefined) return secondsOf(invoice.issuedAt);
  if (date !== undefined) return secondsOf(date);
  const isDatedByItsStart = ['upfront_fee', 'one_time_fee', 'purchase_fee', 'cycle_fee', 'adjustment'].includes(type);
  return isDatedByItsStart && !correctsPeriod ? secondsOf(from) : secondsOf(invoice.periodEnd) - 1;
}

export interface InvoicePosting {
  /** What it adds to the debt that is due when it falls due. Left out, it is due at once. */
  notYetDue?: string | undefined;
  /** The lines that the period around an instant should have today. They tell what a correction of a fee pays for. */
  linesAt?(instant: number): readonly InvoiceLine[];
}

/** The time that a line pays for in advance, if any. A correction of a fee goes with that fee. */
function advanceOf({ balances }: Journal, invoice: Invoice, line: InvoiceLine, { linesAt }: InvoicePosting) {
  if (isPaidInAdvance(line)) return { ...termOf(line), billedIn: middleOf(invoice.periodStart, invoice.periodEnd) };
  if (line.type !== 'correction' || line.subscription === null) return undefined;
  const [period, billedIn] = [termOf(line), middleOf(line.from, line.to)];
  const fee = linesAt?.(billedIn).find((one) => one.subscription === line.subscription && isPaidInAdvance(one));
  if (fee) return { ...termOf(fee), billedIn };
  const removed = balances.deferrals.find(
    (one) => one.subscription === line.subscription && period.start <= one.billedIn && one.billedIn < period.end,
  );
  return removed && { start: removed.start, end: removed.end, billedIn };
}

/** Books its lines, and then the debt. The caller allocates afterwards. */
export function postInvoice(journal: Journal, invoice: Invoice, options: InvoicePosting = {}): void {
  const { balances } = journal;
  const { number, reference, periodStart, periodEnd, issuedAt, dueAt, currency, total, replaces } = invoice;
  const byDate = groupBy(partsOf(invoice), ({ line }) => bookedAt(invoice, line));
  for (const [at, parts] of [...byDate].sort(([a], [b]) => a - b)) {
    const postings = parts.map(({ line, id, ledger, amount }): NewPosting => {
      const advance = advanceOf(journal, invoice, line, options);
      if (!advance) return { ledger, amount: amount.negated() };
      const { type, subscription } = line;
      balances.deferrals.push({ id, type, subscription, ...advance, amount: amount.toFixed(), unearned: '0' });
      return { ledger: DEFERRED, amount: amount.negated(), deferral: id };
    });
    journal.post('billed', at, reference, [balancing(UNBILLED, postings), ...postings]);
  }
  balances.invoices.push({
    number,
    reference,
    periodStart,
    periodEnd,
    issuedAt,
    dueAt,
    currency,
    total,
    replaces,
    remaining: '0',
    credited: '0',
    writtenOff: '0',
    notYetDue: options.notYetDue,
  });
  journal.changed.set(number, undefined);
  journal.post('invoice', issuedAt, reference, [
    { ledger: RECEIVABLE, amount: new Decimal(total), invoice: number },
    { ledger: UNBILLED, amount: new Decimal(invoice.subtotal).negated() },
    { ledger: TAX, amount: new Decimal(invoice.tax).negated() },
  ]);
}

/** Takes `amount` off a deferred fee, from what is earned and what is not in proportion. Returns the second. */
function lowerDeferral(deferral: Deferral, amount: Decimal, digits: number): Decimal {
  const whole = Fraction.of(deferral.amount);
  deferral.amount = new Decimal(deferral.amount).minus(amount).toFixed();
  return whole.isZero()
    ? new Decimal(0)
    : Fraction.of(deferral.unearned).times(amount.toFixed()).over(whole).round(digits);
}

/**
 * What credit notes of `credited` before tax take from each of an invoice's parts, in proportion. Shares are rounded on
 * all that has been credited, so that notes which void an invoice undo each line exactly.
 */
function sharesOf(invoice: Invoice, credited: Decimal, digits: number): (Part & { taken: Decimal })[] {
  const subtotal = Fraction.of(invoice.subtotal);
  const shareOf = (sum: Decimal) =>
    subtotal.isZero() ? new Decimal(0) : Fraction.of(sum.times(credited).toFixed()).over(subtotal).round(digits);
  let passed = new Decimal(0);
  return partsOf(invoice).map((part) => {
    const taken = shareOf(passed.plus(part.amount)).minus(shareOf(passed));
    passed = passed.plus(part.amount);
    return { ...part, taken };
  });
}

/** The debits that take `amount` of a part back. */
function debitsOf({ balances, terms }: Journal, { id, ledger }: Part, amount: Decimal): NewPosting[] {
  const deferral = balances.deferrals.find((one) => one.id === id);
  const unearned = deferral ? lowerDeferral(deferral, amount, terms.digits) : new Decimal(0);
  return [
    { ledger, amount: amount.minus(unearned) },
    { ledger: DEFERRED, amount: unearned, deferral: id },
  ];
}

/** The debits that take `amount` of an invoice's subtotal back, of which `before` was taken back already. */
function takeBack(journal: Journal, invoice: Invoice, before: Decimal, amount: Decimal): NewPosting[] {
  if (new Decimal(invoice.subtotal).isZero()) return [{ ledger: CORRECTION, amount }];
  const { digits } = journal.terms;
  const earlier = sharesOf(invoice, before, digits);
  return sharesOf(invoice, before.plus(amount), digits).flatMap((part, index) =>
    debitsOf(journal, part, part.taken.minus(earlier[index]?.taken ?? 0)),
  );
}

const subtotalOf = (notes: readonly CreditNote[], writeOff: boolean) =>
  totalOf(notes.flatMap((note) => (note.writeOff === writeOff ? { amount: note.subtotal } : [])));

/** `earlier` are the invoice's other credit notes. The caller allocates afterwards. */
export function postCreditNote(
  journal: Journal,
  note: CreditNote,
  invoice: Invoice,
  earlier: readonly CreditNote[],
): void {
  const owed = journal.edit(note.invoice);
  const subtotal = new Decimal(note.subtotal);
  const postings = [
    ...(note.writeOff
      ? [{ ledger: BAD_DEBT, amount: subtotal }]
      : takeBack(journal, invoice, subtotalOf(earlier, false), subtotal)),
    { ledger: TAX, amount: new Decimal(note.tax) },
    { ledger: RECEIVABLE, amount: Decimal.min(note.total, owed.remaining).negated(), invoice: note.invoice },
  ];
  journal.post('credit_note', note.issuedAt, note.reference, [...postings, balancing(PREPAID, postings)]);
  owed.credited = new Decimal(owed.credited).plus(note.total).toFixed();
  if (note.writeOff) owed.writtenOff = new Decimal(owed.writtenOff).plus(note.total).toFixed();
  owed.notYetDue &&= Decimal.max(0, new Decimal(owed.notYetDue).minus(note.total)).toFixed();
}

/** A reissue bills the period anew, so what `notes` wrote off of the old invoice becomes an ordinary credit. */
export function reverseWriteOffs(
  journal: Journal,
  invoice: Invoice,
  notes: readonly CreditNote[],
  replacement: Invoice,
): void {
  const postings = takeBack(journal, invoice, subtotalOf(notes, false), subtotalOf(notes, true));
  journal.post('write_off_reversed', replacement.issuedAt, replacement.reference, [
    ...postings,
    balancing(BAD_DEBT, postings),
  ]);
  journal.edit(invoice.number).writtenOff = '0';
}

/** Lines of an earlier invoice that a reissue states again, and that invoice's credit notes that took back revenue. */
export interface RestatedLines {
  invoice: Invoice;
  lines: readonly InvoiceLine[];
  notes: readonly CreditNote[];
}

/**
 * Takes what is left of those lines out of their ledgers, so that no SKU's revenue and no fee in advance is booked
 * twice. The other side is the correction with which the replacement takes off what earlier invoices still bill.
 */
export function takeOutRestated(journal: Journal, all: readonly RestatedLines[], replacement: Invoice): void {
  const { balances, terms } = journal;
  const postings = all.flatMap(({ invoice, lines, notes }) => {
    const credited = sumDecimals(notes.map(({ subtotal }) => subtotal));
    return sharesOf(invoice, credited, terms.digits).flatMap((part) => {
      const [key, standing] = [`${part.id} ${part.ledger}`, part.amount.minus(part.taken)];
      const left = standing.minus(balances.restated?.[key] ?? 0);
      if (left.isZero() || !lines.includes(part.line)) return [];
      balances.restated = { ...balances.restated, [key]: standing.toFixed() };
      return debitsOf(journal, part, left);
    });
  });
  journal.post('billed', replacement.issuedAt, replacement.reference, [...postings, balancing(CORRECTION, postings)]);
}
