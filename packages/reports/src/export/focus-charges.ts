// An invoice line as FOCUS charges, whose BilledCost adds up to its amount.
import type { InvoiceLine, LineType, Meter } from '@meterline/contracts';
import { Decimal, Fraction } from '@meterline/money';
import { sumOf } from '../explain/rows.ts';
import { RATE_NAMES, includedIn, packagedUnits } from '../explain/usage-rows.ts';
import type { Cells } from './csv.ts';
import type { FocusColumn } from './focus.ts';

export type Charge = Cells<FocusColumn> & { BilledCost: string };

const KINDS: Record<LineType, [category: string, frequency: string]> = {
  usage_fee: ['Usage', 'Usage-Based'],
  usage_correction: ['Usage', 'Usage-Based'],
  true_up: ['Adjustment', 'Recurring'],
  credit: ['Credit', 'Usage-Based'],
  upfront_fee: ['Purchase', 'One-Time'],
  commitment_fee: ['Purchase', 'Recurring'],
  one_time_fee: ['Purchase', 'One-Time'],
  purchase_fee: ['Purchase', 'One-Time'],
  cycle_fee: ['Purchase', 'Recurring'],
  correction: ['Purchase', 'One-Time'],
  tax: ['Tax', 'Recurring'],
};

const digitsOf = (amount: string) => amount.split('.')[1]?.length ?? 0;

function priced(sku: string, rate: string, quantity: string, unit: string, unitPrice: string): Cells<FocusColumn> {
  const cost = new Decimal(quantity).times(unitPrice).toFixed();
  return {
    ...{ SkuId: sku, SkuPriceId: `${sku}/${rate}/${unitPrice}`, PricingCategory: 'Standard' },
    ...{ PricingQuantity: quantity, PricingUnit: unit },
    ...{ ListUnitPrice: unitPrice, ContractedUnitPrice: unitPrice, ListCost: cost, ContractedCost: cost },
  };
}

/** The running total is what is rounded, so the rates' costs add up to the meter's. */
function rateCharges(meter: Meter): Charge[] {
  const { sku, unit, rates } = meter;
  const digits = digitsOf(meter.amount);
  const billedBefore = (index: number) =>
    Fraction.of(index === rates.length ? meter.amount : sumOf(rates.slice(0, index)).toFixed(digits));
  const firstPackage = rates.findIndex(({ type }) => type === 'package');
  return rates.map(({ type, quantity, unitPrice }, index) => {
    const whole = type === 'package' ? 'Packages' : type === 'tier_fee' ? 'Units' : undefined;
    return {
      ...priced(sku, type, quantity, whole ?? unit, unitPrice),
      ChargeDescription: `${sku}: ${RATE_NAMES[type]}`,
      ConsumedQuantity: index === firstPackage ? packagedUnits(meter).toText() : whole ? '0' : quantity,
      BilledCost: billedBefore(index + 1)
        .minus(billedBefore(index))
        .toFixed(digits),
    };
  });
}

function meterCharges(meter: Meter): Charge[] {
  const { sku, unit, allowances } = meter;
  const covered = allowances.map((allowance) => ({
    ...priced(sku, allowance.type, allowance.quantity, unit, '0'),
    ChargeDescription: `${sku}: ${includedIn(allowance)}`,
    ConsumedQuantity: allowance.quantity,
    PricingCategory: 'Committed',
    x_Subscription: allowance.subscription,
    BilledCost: Fraction.ZERO.toFixed(digitsOf(meter.amount)),
  }));
  return [...covered, ...rateCharges(meter)].map((charge) => ({ ...charge, ServiceName: sku, ConsumedUnit: unit }));
}

function correctedCharges({ meters, amount }: InvoiceLine): Charge[] {
  const charges = meters.map(({ sku, unit, used, billable, amount: BilledCost }) => ({
    ...{ ServiceName: sku, SkuId: sku, ChargeDescription: `${sku}: Usage in an earlier period`, BilledCost },
    ...{ ConsumedQuantity: used, ConsumedUnit: unit, PricingQuantity: billable, PricingUnit: unit },
  }));
  const rest = Fraction.of(amount).minus(sumOf(meters));
  if (rest.isZero()) return charges;
  const ChargeDescription = 'Minimum spend and credits in an earlier period';
  return [...charges, { ChargeCategory: 'Adjustment', ChargeDescription, BilledCost: rest.toFixed(digitsOf(amount)) }];
}

function ownCharges(line: InvoiceLine): Charge[] {
  const { type, subscription, quantity, unitPrice, amount: BilledCost } = line;
  if (type === 'usage_fee') return line.meters.flatMap(meterCharges);
  if (type === 'usage_correction') return correctedCharges(line);
  if (KINDS[type][0] !== 'Purchase' || line.correctsPeriod) return [{ BilledCost }];
  return [{ ...priced(subscription ?? type, type, quantity, 'Units', unitPrice), BilledCost }];
}

export function chargesOf(line: InvoiceLine): Charge[] {
  const [ChargeCategory, ChargeFrequency] = KINDS[line.type];
  return ownCharges(line).map((charge) => ({
    ChargeCategory,
    ChargeFrequency,
    ChargeClass: line.correctsPeriod && 'Correction',
    ChargeDescription: line.description,
    ServiceName: line.subscription ?? 'Account',
    ListCost: charge.BilledCost,
    ContractedCost: charge.BilledCost,
    EffectiveCost: charge.BilledCost,
    x_LineType: line.type,
    x_Subscription: line.subscription,
    ...charge,
  }));
}
