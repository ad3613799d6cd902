// Invoices as FOCUS 1.2, the FinOps Open Cost and Usage Specification.
import { formatInstant } from '@meterline/calendar';
import type { InvoiceEvent } from '@meterline/contracts';
import { secondsOf } from '../explain/revisions.ts';
import type { Stream } from '../explain/types.ts';
import { csv, mapped, type Cells } from './csv.ts';
import { chargesOf } from './focus-charges.ts';

const COLUMNS = {
  BilledCost: 'number',
  BillingAccountId: 'text',
  BillingAccountName: 'text',
  BillingCurrency: 'text',
  BillingPeriodEnd: 'text',
  BillingPeriodStart: 'text',
  ChargeCategory: 'text',
  ChargeClass: 'text',
  ChargeDescription: 'text',
  ChargeFrequency: 'text',
  ChargePeriodEnd: 'text',
  ChargePeriodStart: 'text',
  ConsumedQuantity: 'number',
  ConsumedUnit: 'text',
  ContractedCost: 'number',
  ContractedUnitPrice: 'number',
  EffectiveCost: 'number',
  InvoiceId: 'text',
  InvoiceIssuerName: 'text',
  ListCost: 'number',
  ListUnitPrice: 'number',
  PricingCategory: 'text',
  PricingCurrency: 'text',
  PricingCurrencyContractedUnitPrice: 'number',
  PricingCurrencyEffectiveCost: 'number',
  PricingCurrencyListUnitPrice: 'number',
  PricingQuantity: 'number',
  PricingUnit: 'text',
  ProviderName: 'text',
  PublisherName: 'text',
  ServiceCategory: 'text',
  ServiceName: 'text',
  ServiceSubcategory: 'text',
  SkuId: 'text',
  SkuMeter: 'text',
  SkuPriceDetails: 'text',
  SkuPriceId: 'text',
  x_InvoiceLine: 'number',
  x_LineType: 'text',
  x_Subscription: 'text',
} as const;

export type FocusColumn = keyof typeof COLUMNS;

const NUMBERS = (Object.keys(COLUMNS) as FocusColumn[]).filter(
  (name) => COLUMNS[name] === 'number' && !name.startsWith('x_'),
);

/** Loaders guess a column's type from its first rows, and would take 12 for an integer. */
function withPoints(row: Cells<FocusColumn>): Cells<FocusColumn> {
  for (const name of NUMBERS) if (/^-?\d+$/.test(String(row[name]))) row[name] = `${row[name]}.0`;
  return row;
}

/** FOCUS writes GB-Hours and Requests. The case of a symbol such as GiB or vCPU is kept. */
function focusUnit(unit: string | number | null | undefined): string {
  return String(unit ?? '').replace(/(?<=^|-)[a-z](?=[a-z]+(?:-|$))/g, (first) => first.toUpperCase());
}

/** An account is priced in the currency that it is billed in. */
const derived = (charge: Cells<FocusColumn>): Cells<FocusColumn> => ({
  ConsumedUnit: focusUnit(charge.ConsumedUnit),
  PricingUnit: focusUnit(charge.PricingUnit),
  PricingCurrencyContractedUnitPrice: charge.ContractedUnitPrice,
  PricingCurrencyEffectiveCost: charge.EffectiveCost,
  PricingCurrencyListUnitPrice: charge.ListUnitPrice,
  SkuMeter: charge.SkuId,
});

function invoiceRows({ subject, data }: InvoiceEvent, provider: string): Cells<FocusColumn>[] {
  const invoice = {
    BillingAccountId: subject,
    BillingAccountName: subject,
    BillingCurrency: data.currency,
    BillingPeriodStart: formatInstant(secondsOf(data.periodStart)),
    BillingPeriodEnd: formatInstant(secondsOf(data.periodEnd)),
    PricingCurrency: data.currency,
    InvoiceId: `${subject}/${data.number}`,
    InvoiceIssuerName: provider,
    ProviderName: provider,
    PublisherName: provider,
    ServiceCategory: 'Other',
    ServiceSubcategory: 'Other (Other)',
  };
  return data.lines.flatMap((line, index) => {
    const start = secondsOf(line.from);
    // A fee with no term is shown by its start alone, and a charge period cannot be empty.
    const end = Math.max(secondsOf(line.to), start + 1);
    const place = {
      ChargePeriodStart: formatInstant(start),
      ChargePeriodEnd: formatInstant(end),
      x_InvoiceLine: index + 1,
    };
    return chargesOf(line).map((charge) => withPoints({ ...invoice, ...place, ...charge, ...derived(charge) }));
  });
}

/** A row for each rate, allowance and fee. An invoice's BilledCost adds up to its total. */
export function focusCsv(invoices: Stream<InvoiceEvent>, provider: string): AsyncGenerator<string> {
  return csv(
    COLUMNS,
    mapped(invoices, (invoice) => invoiceRows(invoice, provider)),
  );
}
