// Invoices and credit notes as FOCUS 1.2, the FinOps Open Cost and Usage Specification.
import { formatInstant, secondsOf } from '@meterline/calendar';
import type { CreditNoteEvent, Invoice, InvoiceEvent, SettledEvent } from '@meterline/contracts';
import type { Terms } from '@meterline/terms';
import { readRevisions } from '../explain/revisions.ts';
import type { Stream } from '../explain/types.ts';
import { UsageLine, hasMeters } from '../explain/usage-line.ts';
import { csv } from '../export/csv.ts';
import { creditNoteCharges, lineCharges, spreadCharges } from './charges.ts';
import { COLUMNS, type Charge, type FocusColumn, type FocusRow } from './columns.ts';
import { Prepayments, type Spreading } from './prepayments.ts';

export interface FocusSource {
  /** Each account's, all of them and in order: an earlier one may have paid for a later one's usage. */
  invoices(): Stream<InvoiceEvent>;
  creditNotes(): Stream<CreditNoteEvent>;
  /** Read twice for each batch of invoices. */
  settled(): Stream<SettledEvent>;
  termsOf(account: string): Promise<Terms>;
}

export interface FocusOptions {
  /** By default, the seller that an invoice names. */
  provider?: string | undefined;
  /** Whether a billing period that starts then is wanted. */
  wants?(periodStart: string): boolean;
}

/** So many invoices' sums by resource are held at once. */
const BATCH = 2000;

const NUMBERS = (Object.keys(COLUMNS) as FocusColumn[]).filter(
  (name) => COLUMNS[name] === 'number' && !name.startsWith('x_'),
);

/** Loaders guess a column's type from its first rows, and would take 12 for an integer. */
function withPoints(row: Charge): Charge {
  for (const name of NUMBERS) if (/^-?\d+$/.test(String(row[name]))) row[name] = `${row[name]}.0`;
  return row;
}

/** FOCUS writes GB-Hours and Requests. The case of a symbol such as GiB or vCPU is kept. */
function focusUnit(unit: string | number | null | undefined): string {
  return String(unit ?? '').replace(/(?<=^|-)[a-z](?=[a-z]+(?:-|$))/g, (first) => first.toUpperCase());
}

const utc = (instant: string) => formatInstant(secondsOf(instant));

/** A fee with no term is shown by its start alone, and a charge period cannot be empty. */
const chargePeriod = (from: string, to: string) => ({
  ChargePeriodStart: utc(from),
  ChargePeriodEnd: formatInstant(Math.max(secondsOf(to), secondsOf(from) + 1)),
});

/** An account is priced in the currency that it is billed in. */
function completed(common: FocusRow, charge: Charge): Charge {
  const { BilledCost, EffectiveCost = BilledCost } = charge;
  return withPoints({
    ...{ ...common, ListCost: BilledCost, ContractedCost: BilledCost, ServiceName: 'Account', ...charge },
    CommitmentDiscountUnit: focusUnit(charge.CommitmentDiscountUnit),
    ConsumedUnit: focusUnit(charge.ConsumedUnit),
    EffectiveCost,
    PricingCurrencyContractedUnitPrice: charge.ContractedUnitPrice,
    PricingCurrencyEffectiveCost: EffectiveCost,
    PricingCurrencyListUnitPrice: charge.ListUnitPrice,
    PricingUnit: focusUnit(charge.PricingUnit),
    SkuMeter: charge.SkuId,
  });
}

function documentColumns({ subject, data }: InvoiceEvent | CreditNoteEvent, options: FocusOptions): FocusRow {
  const provider = options.provider ?? data.seller?.name ?? 'Meterline';
  return {
    ...{ BillingAccountId: subject, BillingAccountName: data.billTo?.name ?? subject },
    ...{ BillingCurrency: data.currency, PricingCurrency: data.currency, x_Reference: data.reference },
    ...{ InvoiceIssuerName: provider, ProviderName: provider, PublisherName: provider },
    ...{ ServiceCategory: 'Other', ServiceSubcategory: 'Other (Other)' },
  };
}

interface Pending {
  invoice: InvoiceEvent;
  spreading: Spreading;
  /** By line. */
  usage: (UsageLine | undefined)[];
}

function invoiceRows({ invoice, spreading, usage }: Pending, options: FocusOptions): Charge[] {
  const { number, periodStart, periodEnd, lines } = invoice.data;
  const common = {
    ...documentColumns(invoice, options),
    ...{ BillingPeriodStart: utc(periodStart), BillingPeriodEnd: utc(periodEnd) },
    ...{ InvoiceId: `${invoice.subject}/${number}`, ...chargePeriod(periodStart, periodEnd) },
  };
  const billed = lines.flatMap((line, index) => {
    const place = { ...common, ...chargePeriod(line.from, line.to), x_InvoiceLine: index + 1 };
    return lineCharges(line, usage[index]?.measured() ?? [], spreading).map((charge) => completed(place, charge));
  });
  return [...billed, ...spreadCharges(spreading).map((charge) => completed(common, charge))];
}

/** It is in the billing period in which it was issued, and corrects that of the invoice that it credits. */
function creditNoteRows(note: CreditNoteEvent, credited: Invoice | undefined, terms: Terms, options: FocusOptions) {
  const { number, issuedAt } = note.data;
  const { start, end } = terms.calendar.periodAt(secondsOf(issuedAt));
  if (options.wants?.(formatInstant(start)) === false) return [];
  const common = {
    ...documentColumns(note, options),
    ...{ BillingPeriodStart: formatInstant(start), BillingPeriodEnd: formatInstant(end) },
    ...chargePeriod(credited?.periodStart ?? issuedAt, credited?.periodEnd ?? issuedAt),
    InvoiceId: `${note.subject}/credit-${number}`,
  };
  return creditNoteCharges(note.data).map((charge) => completed(common, charge));
}

/** What later invoices need of an earlier one: its period, and which periods its lines were for. */
const outline = (invoice: Invoice): Invoice => ({
  ...invoice,
  lines: invoice.lines.filter(hasMeters).map((line) => ({ ...line, meters: [] })),
});

async function* rowsOf(source: FocusSource, options: FocusOptions): AsyncGenerator<Charge[]> {
  const accounts = new Map<string, { terms: Terms; prepayments: Prepayments; earlier: Invoice[] }>();
  const batch: Pending[] = [];
  async function* flush() {
    await readRevisions(
      () => source.settled(),
      batch.flatMap(({ usage }) => usage.flatMap((line) => line ?? [])),
    );
    for (const pending of batch.splice(0)) yield invoiceRows(pending, options);
  }
  for await (const invoice of source.invoices()) {
    const { subject, data } = invoice;
    const terms = accounts.get(subject)?.terms ?? (await source.termsOf(subject));
    const account = accounts.get(subject) ?? { terms, prepayments: new Prepayments(subject, terms), earlier: [] };
    const spreading = account.prepayments.next(data);
    accounts.set(subject, { ...account, earlier: [...account.earlier, outline(data)] });
    if (options.wants?.(data.periodStart) === false) continue;
    const context = { earlier: account.earlier, terms };
    const usage = data.lines.map((line) => (hasMeters(line) ? new UsageLine(subject, line, data, context) : undefined));
    if (batch.push({ invoice, spreading, usage }) === BATCH) yield* flush();
  }
  yield* flush();
  for await (const note of source.creditNotes()) {
    const account = accounts.get(note.subject);
    const credited = account?.earlier.find(({ number }) => number === note.data.invoice);
    yield creditNoteRows(note, credited, account?.terms ?? (await source.termsOf(note.subject)), options);
  }
}

/** A row for each rate, allowance and fee, by resource. The BilledCost of an InvoiceId adds up to its total. */
export const focusCsv = (source: FocusSource, options: FocusOptions = {}) => csv(COLUMNS, rowsOf(source, options));
