// A shard's invoices, credit notes and entries by month, with their sums, so that no list or report reads every account.
import { INVOICE_STATUSES, type CreditNote, type Invoice, type InvoiceStatus } from '@meterline/contracts';
import type { Receivable } from '@meterline/contracts/responses';
import { Decimal } from '@meterline/money';
import { json, type Codec, type Workspace } from '@meterline/state';
import type { JournalEntry } from './entries.ts';
import { addEntry, ledgerSumsCodec, monthOf, type LedgerSums } from './ledger-months.ts';

/** One row for each document, and each invoice's status as one character. */
export const REGISTER = 'register';
/** `MonthSums` by month. */
export const MONTHS = 'months';
/** `Outstanding` by currency and due date. */
export const OUTSTANDING = 'outstanding';
/** `LedgerSums` by month. */
export const LEDGER_MONTHS = 'ledger-months';
/** All of them follow from the accounts' journals and documents, so a new shard can fill them again. */
export const REGISTER_KEYS = [REGISTER, MONTHS, OUTSTANDING, LEDGER_MONTHS];

export const MARKS_PER_FIELD = 1000;
export const invoiceRowField = (month: string, place: number) => `invoice:${month}:${place}`;
export const creditNoteRowField = (month: string, place: number) => `credit-note:${month}:${place}`;
export const marksField = (month: string, place: number) => `marks:${month}:${Math.floor(place / MARKS_PER_FIELD)}`;
export const markOf = (status: InvoiceStatus) => String(INVOICE_STATUSES.indexOf(status));

export type InvoiceRow = { account: string } & Receivable;
export type CreditNoteRow = { account: string } & Omit<CreditNote, 'seller' | 'billTo' | 'cause'>;

/** What is summed: a figure of the documents, or the amounts of a type of line or of a SKU's meters. */
export type SumName = [currency: string, kind: 'figure' | 'type' | 'sku', name: string];

/** An invoice belongs to the month in which its period starts, and a credit note to that of its date. */
export interface MonthSums {
  invoices: number;
  creditNotes: number;
  statuses: Record<InvoiceStatus, number>;
  /** By `SumName`, as JSON. */
  sums: Map<string, string>;
}

export const monthCodec: Codec<MonthSums> = {
  encode: (month) => JSON.stringify({ ...month, sums: [...month.sums] }),
  decode(text) {
    const month = JSON.parse(text) as Omit<MonthSums, 'sums'> & { sums: [string, string][] };
    return { ...month, sums: new Map(month.sums) };
  },
};

export interface Outstanding {
  currency: string;
  /** The date on the accounts' wall clocks. */
  due: string;
  invoices: number;
  amount: string;
}

function add({ sums }: MonthSums, name: SumName, amount: string): void {
  const key = JSON.stringify(name);
  if (/[1-9]/.test(amount)) sums.set(key, new Decimal(amount).plus(sums.get(key) ?? 0).toFixed());
}

/** Writes one account's documents into the register. */
export class Register {
  constructor(
    private readonly workspace: Workspace,
    private readonly account: string,
  ) {}

  /** Returns its place among its month's invoices. */
  async addInvoice(invoice: Invoice, receivable: Receivable): Promise<number> {
    const { currency, lines } = invoice;
    const month = await this.month(invoice.periodStart);
    add(month, [currency, 'figure', 'invoices'], '1');
    for (const figure of ['subtotal', 'tax', 'total'] as const)
      add(month, [currency, 'figure', figure], invoice[figure]);
    for (const { type, amount, meters } of lines) {
      add(month, [currency, 'type', type], amount);
      for (const meter of meters) add(month, [currency, 'sku', meter.sku], meter.amount);
    }
    const place = month.invoices++;
    await this.updateInvoice(place, undefined, receivable);
    return place;
  }

  async updateInvoice(place: number, before: Receivable | undefined, after: Receivable): Promise<void> {
    const { workspace, account } = this;
    const name = monthOf(after.periodStart);
    workspace.put<InvoiceRow>(REGISTER, invoiceRowField(name, place), { account, ...after });
    if (before) await this.count(before, -1);
    await this.count(after, 1);
    const marks = (await workspace.load(REGISTER, marksField(name, place), json<string>())) ?? '';
    const at = place % MARKS_PER_FIELD;
    workspace.put(REGISTER, marksField(name, place), marks.slice(0, at) + markOf(after.status) + marks.slice(at + 1));
  }

  async addCreditNote({ seller, billTo, cause, ...note }: CreditNote): Promise<void> {
    const { currency, issuedAt, total } = note;
    const month = await this.month(issuedAt);
    add(month, [currency, 'figure', 'credited'], total);
    add(month, [currency, 'figure', 'creditedTax'], note.tax);
    if (note.writeOff) add(month, [currency, 'figure', 'writtenOff'], total);
    const field = creditNoteRowField(monthOf(issuedAt), month.creditNotes++);
    this.workspace.put<CreditNoteRow>(REGISTER, field, { account: this.account, ...note });
  }

  /** With a `sign` of -1, it takes them out again. */
  async addEntries(entries: readonly JournalEntry[], sign: 1 | -1 = 1): Promise<void> {
    for (const entry of entries) {
      if (entry.postings.length === 0) continue;
      const month = monthOf(entry.at);
      const sums: LedgerSums = (await this.workspace.load(LEDGER_MONTHS, month, ledgerSumsCodec)) ?? new Map();
      addEntry(sums, entry, sign);
      this.workspace.put(LEDGER_MONTHS, month, sums, ledgerSumsCodec);
    }
  }

  /** Adds an invoice to the sums that change with its status, or takes it out. */
  private async count(invoice: Receivable, sign: 1 | -1): Promise<void> {
    const { periodStart, dueAt, currency, status, total, remaining, replacedBy } = invoice;
    const month = await this.month(periodStart);
    month.statuses[status] += sign;
    if (replacedBy) add(month, [currency, 'figure', 'replaced'], new Decimal(total).times(sign).toFixed());
    const left = new Decimal(remaining).times(sign);
    if (left.isZero()) return;
    add(month, [currency, 'figure', 'remaining'], left.toFixed());
    const due = dueAt.slice(0, 10);
    const field = `${currency} ${due}`;
    const known = await this.workspace.load(OUTSTANDING, field, json<Outstanding>());
    const invoices = (known?.invoices ?? 0) + sign;
    if (invoices === 0) this.workspace.delete(OUTSTANDING, field);
    else
      this.workspace.put<Outstanding>(OUTSTANDING, field, {
        currency,
        due,
        invoices,
        amount: left.plus(known?.amount ?? 0).toFixed(),
      });
  }

  private async month(time: string): Promise<MonthSums> {
    const stored = await this.workspace.load(MONTHS, monthOf(time), monthCodec);
    const month = stored ?? {
      invoices: 0,
      creditNotes: 0,
      statuses: { open: 0, overdue: 0, paid: 0, credited: 0 },
      sums: new Map(),
    };
    this.workspace.put(MONTHS, monthOf(time), month, monthCodec);
    return month;
  }
}
