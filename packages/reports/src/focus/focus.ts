// Invoices and credit notes as FOCUS 1.2, the FinOps Open Cost and Usage Specification.
import { formatInstant, secondsOf } from '@meterline/calendar';
import type { CreditNoteEvent, Invoice, InvoiceEvent, InvoiceLine, Issued, SettledEvent } from '@meterline/contracts';
import { AllowanceHistory } from '@meterline/migrations';
import { Fraction, decimalPlaces } from '@meterline/money';
import type { Terms } from '@meterline/terms';
import { evensOut, originOf } from '../explain/history.ts';
import { readRevisions } from '../explain/revisions.ts';
import type { Stream } from '../explain/types.ts';
import { UsageLine, hasMeters } from '../explain/usage-line.ts';
import { csv } from '../export/csv.ts';
import { creditNoteCharges, lineCharges, spreadCharges, supersededCharge } from './charges.ts';
import { COLUMNS, type Charge, type FocusColumn, type FocusRow } from './columns.ts';
import { Prepayments, type Spreading } from './prepayments.ts';
import { Reissues, reissuesIn } from './reissues.ts';

export interface FocusSource {
  /** Each account's, all of them and in order: an earlier one may have paid for a later one's usage. Read twice. */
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
  lines: { line: InvoiceLine; isSuperseded: boolean; usage: UsageLine | undefined }[];
}

function invoiceColumns(invoice: InvoiceEvent, options: FocusOptions): FocusRow {
  const { number, periodStart, periodEnd } = invoice.data;
  return {
    ...documentColumns(invoice, options),
    ...{ BillingPeriodStart: utc(periodStart), BillingPeriodEnd: utc(periodEnd) },
    ...{ InvoiceId: `${invoice.subject}/${number}`, ...chargePeriod(periodStart, periodEnd) },
  };
}

function invoiceRows({ invoice, spreading, lines }: Pending, options: FocusOptions): Charge[] {
  const common = invoiceColumns(invoice, options);
  const billed = lines.flatMap(({ line, isSuperseded, usage }, index) => {
    const place = { ...common, ...chargePeriod(line.from, line.to), x_InvoiceLine: index + 1 };
    const charges = isSuperseded
      ? [{ ...supersededCharge(line.description, line.amount, line.type === 'tax'), ChargeClass: 'Correction' }]
      : lineCharges(line, usage?.measured() ?? [], spreading);
    return charges.map((charge) => completed(place, charge));
  });
  return [...billed, ...spreadCharges(spreading).map((charge) => completed(common, charge))];
}

/** An invoice that was replaced, or with a `sign` of -1 one of its credit notes. */
function supersededRows(common: FocusRow, description: string, { subtotal, tax }: Issued, sign: 1 | -1): Charge[] {
  const signed = (amount: string) => Fraction.of(amount).times(sign).toFixed(decimalPlaces(amount));
  const taxes = Fraction.of(tax).isZero() ? [] : [supersededCharge(description, signed(tax), true)];
  return [supersededCharge(description, signed(subtotal)), ...taxes].map((charge) => completed(common, charge));
}

/**
 * It corrects the period of the invoice that it credits, and is in the billing period in which it was issued. If that
 * invoice was replaced it is in that invoice's, so that the two cancel out in any range of periods.
 */
function creditNoteRows(note: CreditNoteEvent, { terms, earlier, reissues }: AccountSoFar, options: FocusOptions) {
  const { number, issuedAt, invoice, reason } = note.data;
  const credited = earlier.find((one) => one.number === invoice);
  const replaced = reissues.replacementOf(invoice)?.data;
  const { start, end } = replaced
    ? { start: secondsOf(replaced.periodStart), end: secondsOf(replaced.periodEnd) }
    : terms.calendar.periodAt(secondsOf(issuedAt));
  if (options.wants?.(formatInstant(start)) === false) return [];
  const common = {
    ...documentColumns(note, options),
    ...{ BillingPeriodStart: formatInstant(start), BillingPeriodEnd: formatInstant(end) },
    ...chargePeriod(credited?.periodStart ?? issuedAt, credited?.periodEnd ?? issuedAt),
    InvoiceId: `${note.subject}/credit-${number}`,
  };
  if (replaced) return supersededRows(common, reason, note.data, -1);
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
  reissues: Reissues;
  earlier: Invoice[];
}

/** The invoice that stands for the period of `first`. It takes the place of that, since prepayments go by period. */
function nextPeriod(first: InvoiceEvent, { terms, allowances, prepayments, reissues, earlier }: AccountSoFar): Pending {
  const { standing, replaced } = reissues.follow({ ...first, data: allowances.complete(first.data) });
  const data = allowances.complete(standing.data);
  const before = [...earlier, ...replaced];
  const lines = data.lines.map((line) => {
    const isSuperseded = evensOut(line, data, before) || reissues.supersede(line, originOf(line, data, before, terms));
    const isMeasured = hasMeters(line) && !isSuperseded;
    const usage = isMeasured ? new UsageLine(first.subject, line, data, { earlier: before, terms }) : undefined;
    return { line, isSuperseded, usage };
  });
  return { invoice: { ...standing, data }, spreading: prepayments.next(data), lines };
}

async function* rowsOf(source: FocusSource, options: FocusOptions): AsyncGenerator<Charge[]> {
  const reissues = await reissuesIn(source.invoices());
  const accounts = new Map<string, AccountSoFar>();
  const accountOf = async (name: string): Promise<AccountSoFar> => {
    const known = accounts.get(name);
    if (known) return known;
    const terms = await source.termsOf(name);
    const account = {
      terms,
      allowances: new AllowanceHistory(terms),
      prepayments: new Prepayments(name, terms),
      reissues: new Reissues(reissues.get(name) ?? [], terms),
      earlier: [],
    };
    accounts.set(name, account);
    return account;
  };
  const batch: Pending[] = [];
  async function* flush() {
    await readRevisions(
      () => source.settled(),
      batch.flatMap(({ lines }) => lines.flatMap(({ usage }) => usage ?? [])),
    );
    for (const pending of batch.splice(0)) yield invoiceRows(pending, options);
  }
  for await (const invoice of source.invoices()) {
    const { subject, data } = invoice;
    const account = await accountOf(subject);
    const pending = data.replaces === undefined ? nextPeriod(invoice, account) : undefined;
    account.earlier.push(outline(data));
    if (options.wants?.(data.periodStart) === false) continue;
    const replacement = account.reissues.replacementOf(data.number)?.data.reference;
    if (replacement) yield supersededRows(invoiceColumns(invoice, options), `Replaced by ${replacement}`, data, 1);
    if (pending && batch.push(pending) === BATCH) yield* flush();
  }
  yield* flush();
  for await (const note of source.creditNotes()) yield creditNoteRows(note, await accountOf(note.subject), options);
}

/** A row for each rate, allowance and fee, by resource. The BilledCost of an InvoiceId adds up to its total. */
export const focusCsv = (source: FocusSource, options: FocusOptions = {}) => csv(COLUMNS, rowsOf(source, options));
