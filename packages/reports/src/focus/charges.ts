// An invoice or a credit note as FOCUS charges, whose BilledCost adds up to its total.
import type { CreditNote, InvoiceLine, LineType } from '@meterline/contracts';
import { Fraction, decimalPlaces } from '@meterline/money';
import type { Measured } from '../explain/measured.ts';
import { sumOf } from '../explain/rows.ts';
import { BEYOND_METERS } from '../figures.ts';
import { priced, type Charge } from './columns.ts';
import { commitmentColumns, type Named, type Spread, type Spreading } from './prepayments.ts';
import { correctedCharges, meterCharges } from './usage-charges.ts';

const kind = (ChargeCategory: string, ChargeFrequency: string) => ({ ChargeCategory, ChargeFrequency });

const KINDS: Record<LineType, ReturnType<typeof kind>> = {
  usage_fee: kind('Usage', 'Usage-Based'),
  usage_correction: kind('Usage', 'Usage-Based'),
  true_up: kind('Adjustment', 'Recurring'),
  credit: kind('Credit', 'Usage-Based'),
  discount: kind('Credit', 'Usage-Based'),
  surcharge: kind('Purchase', 'Recurring'),
  plan_fee: kind('Purchase', 'Recurring'),
  upfront_fee: kind('Purchase', 'One-Time'),
  commitment_fee: kind('Purchase', 'Recurring'),
  one_time_fee: kind('Purchase', 'One-Time'),
  purchase_fee: kind('Purchase', 'One-Time'),
  cycle_fee: kind('Purchase', 'Recurring'),
  correction: kind('Purchase', 'One-Time'),
  adjustment: kind('Adjustment', 'One-Time'),
  tax: kind('Tax', 'Recurring'),
};

/** FOCUS takes a commitment itself as the resource of its purchase and of its unused part. */
const asResource = ({ id }: Named) => ({ ResourceId: id, ResourceType: 'Commitment' });

function corrections({ meters, amount }: InvoiceLine, measured: readonly Measured[]): Charge[] {
  const charges = measured.flatMap(correctedCharges);
  const rest = Fraction.of(amount).minus(sumOf(meters));
  if (rest.isZero()) return charges;
  const ChargeDescription = `${BEYOND_METERS} in an earlier period`;
  return [
    ...charges,
    { ChargeCategory: 'Adjustment', ChargeDescription, BilledCost: rest.toFixed(decimalPlaces(amount)) },
  ];
}

function ownCharges(line: InvoiceLine, measured: readonly Measured[], { spreads, purchases }: Spreading): Charge[] {
  const { type, subscription, quantity, unitPrice, amount: BilledCost } = line;
  if (type === 'usage_fee') return measured.flatMap((meter) => meterCharges(meter, spreads));
  if (type === 'usage_correction') return corrections(line, measured);
  if (KINDS[type].ChargeCategory !== 'Purchase' || line.correctsPeriod) return [{ BilledCost }];
  const charge = { ...priced({ sku: subscription ?? type }, type, { quantity, unit: 'Units', unitPrice }), BilledCost };
  const named = purchases.get(line);
  if (!named) return [charge];
  return [{ ...charge, ...commitmentColumns(named, named.bought), ...asResource(named), EffectiveCost: '0' }];
}

/** `measured` are the line's meters with their records. */
export function lineCharges(line: InvoiceLine, measured: readonly Measured[], spreading: Spreading): Charge[] {
  return ownCharges(line, measured, spreading).map((charge) => ({
    ...KINDS[line.type],
    ChargeClass: line.correctsPeriod && 'Correction',
    ChargeDescription: line.description,
    ServiceName: line.subscription ?? 'Account',
    x_LineType: line.type,
    x_Subscription: line.subscription,
    ...charge,
  }));
}

function unusedCharge(spread: Spread): Charge {
  const { commitment, unit, unused } = spread;
  const { config } = commitment;
  const sku = 'sku' in config ? config.sku : commitment.id;
  return {
    ...KINDS.usage_fee,
    ...priced({ sku }, 'unused', { quantity: unused.drawn, unit, unitPrice: '0' }),
    ...commitmentColumns(spread, unused.drawn, 'Unused'),
    ...{ ChargeDescription: `Unused part of ${commitment.id}`, ServiceName: sku, PricingCategory: 'Committed' },
    ...{ ...asResource(spread), x_Subscription: commitment.id, BilledCost: '0', EffectiveCost: unused.cost },
  };
}

/** What belongs to no line, and has only an effective cost. */
export function spreadCharges({ spreads, taxMoved }: Spreading): Charge[] {
  const idle = [...spreads.values()].filter(({ unused }) => unused.drawn !== '0' || unused.cost !== '0');
  const ChargeDescription = 'Tax on prepayments, moved to the periods that they cover';
  const tax = { ...KINDS.tax, ChargeDescription, BilledCost: '0', EffectiveCost: taxMoved.toText(20) };
  return [...idle.map(unusedCharge), ...(taxMoved.isZero() ? [] : [tax])];
}

export function creditNoteCharges({ subtotal, tax, reason, writeOff }: CreditNote): Charge[] {
  const parts = Object.entries({ Credit: subtotal, Tax: tax }).filter(([, amount]) => !Fraction.of(amount).isZero());
  return parts.map(([category, amount]) => ({
    ...kind(category, 'One-Time'),
    ...{ ChargeClass: 'Correction', ChargeDescription: reason, x_LineType: writeOff ? 'write_off' : 'credit_note' },
    BilledCost: Fraction.ZERO.minus(amount).toFixed(decimalPlaces(amount)),
  }));
}
