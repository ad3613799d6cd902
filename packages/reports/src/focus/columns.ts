import type { Meter } from '@meterline/contracts';
import { Decimal } from '@meterline/money';
import type { Cells } from '../export/csv.ts';
import { meterName } from '../figures.ts';

/** A new column goes last, for readers that go by position. */
export const COLUMNS = {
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
  CommitmentDiscountCategory: 'text',
  CommitmentDiscountId: 'text',
  CommitmentDiscountName: 'text',
  CommitmentDiscountQuantity: 'number',
  CommitmentDiscountStatus: 'text',
  CommitmentDiscountType: 'text',
  CommitmentDiscountUnit: 'text',
  ResourceId: 'text',
  ResourceName: 'text',
  ResourceType: 'text',
  Tags: 'text',
  x_Reference: 'text',
} as const;

export type FocusColumn = keyof typeof COLUMNS;
export type FocusRow = Cells<Exclude<FocusColumn, 'BilledCost'>>;
export type Charge = FocusRow & { BilledCost: string };

interface Pricing {
  quantity: string;
  unit: string;
  unitPrice: string;
  /** By default, `unitPrice`. */
  list?: string | undefined;
}

export function priced(what: Pick<Meter, 'sku' | 'where'>, kind: string, pricing: Pricing): FocusRow {
  const { quantity, unit, unitPrice, list = unitPrice } = pricing;
  const cost = (price: string) => new Decimal(quantity).times(price).toFixed();
  return {
    ...{ SkuId: what.sku, SkuPriceId: `${meterName(what)}/${kind}/${unitPrice}`, PricingCategory: 'Standard' },
    ...{ PricingQuantity: quantity, PricingUnit: unit },
    ...{ ListUnitPrice: list, ListCost: cost(list), ContractedUnitPrice: unitPrice, ContractedCost: cost(unitPrice) },
  };
}
