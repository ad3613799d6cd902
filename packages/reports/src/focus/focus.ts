// Invoices and credit notes as FOCUS 1.2, the FinOps Open Cost and Usage Specification.
import { formatInstant, secondsOf } from '@meterline/calendar';
import type { CreditNoteEvent, Invoice, InvoiceEvent, SettledEvent } from '@meterline/contracts';
import { AllowanceHistory } from '@meterline/migrations';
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

interface AccountSoFar {
  terms: Terms;
  allowances: AllowanceHistory;
  prepayments: Prepayments;
  earlier: Invoice[];
}

async function* rowsOf(source: FocusSource, options: FocusOptions): AsyncGenerator<Charge[]> {
  const accounts = new Map<string, AccountSoFar>();
  const accountOf = async (name: string) => {
    const known = accounts.get(name);
    if (known) return known;
    const terms = await source.termsOf(name);
    const account = {
      terms,
      allowances: new AllowanceHistory(terms),
      prepayments: new Prepayments(name, terms),
      earlier: [],
    };
    accounts.set(name, account);
    return account;
  };
  const batch: Pending[] = [];
  async function* flush() {
    await readRevisions(
      () => source.settled(),
      batch.flatMap(({ usage }) => usage.flatMap((line) => line ?? [])),
    );
    for (const pending of batch.splice(0)) yield invoiceRows(pending, options);
  }
  for await (const event of source.invoices()) {
    const { subject } = event;
    const account: AccountSoFar = await accountOf(subject);
    const { terms, earlier } = account;
    const data = account.allowances.complete(event.data);
    const spreading = account.prepayments.next(data);
    account.earlier = [...earlier, outline(data)];
    if (options.wants?.(data.periodStart) === false) continue;
    const usage = data.lines.map((line) =>
      hasMeters(line) ? new UsageLine(subject, line, data, { earlier, terms }) : undefined,
    );
    if (batch.push({ invoice: { ...event, data }, spreading, usage }) === BATCH) yield* flush();
  }
  yield* flush();
  for await (const note of source.creditNotes()) {
    const { terms, earlier }: AccountSoFar = await accountOf(note.subject);
    const credited = earlier.find(({ number }) => number === note.data.invoice);
    yield creditNoteRows(note, credited, terms, options);
  }
}

/** A row for each rate, allowance and fee, by resource. The BilledCost of an InvoiceId adds up to its total. */
export const focusCsv = (source: FocusSource, options: FocusOptions = {}) => csv(COLUMNS, rowsOf(source, options));
