// An invoice or a credit note as FOCUS charges, whose BilledCost adds up to its total.
import type { CreditNote, InvoiceLine, LineType } from '@meterline/contracts';
import { Fraction, decimalPlaces } from '@meterline/money';
import type { Measured } from '../explain/measured.ts';
import { sumOf } from '../explain/rows.ts';
import { BEYOND_METERS } from '../figures.ts';
import { priced, type Charge } from './columns.ts';
import { commitmentColumns, type Named, type Part, type Spread, type Spreading } from './prepayments.ts';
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

/** A part of a commitment that none of the period's own usage took. */
function commitmentCharge(spread: Spread, status: 'Used' | 'Unused', { drawn, cost }: Part): Charge[] {
  if (drawn === '0' && cost === '0') return [];
  const { subscription, unit } = spread;
  const sku = spread.sku ?? subscription;
  const isUsed = status === 'Used';
  return [
    {
      ...KINDS.usage_fee,
      ...priced({ sku }, isUsed ? 'late' : 'unused', { quantity: drawn, unit, unitPrice: '0' }),
      ...commitmentColumns(spread, drawn, status),
      ...asResource(spread),
      ...(isUsed && { ChargeClass: 'Correction' }),
      ChargeDescription: isUsed ? `Drawn from ${subscription} in earlier periods` : `Unused part of ${subscription}`,
      ServiceName: sku,
      PricingCategory: 'Committed',
      x_Subscription: subscription,
      BilledCost: '0',
      EffectiveCost: cost,
    },
  ];
}

/** What belongs to no line, and has only an effective cost. */
export function spreadCharges({ spreads, taxMoved }: Spreading): Charge[] {
  const parts = [...spreads.values()].flatMap((spread) => [
    ...commitmentCharge(spread, 'Used', spread.late),
    ...commitmentCharge(spread, 'Unused', spread.unused),
  ]);
  const ChargeDescription = 'Tax on prepayments, moved to the periods that they cover';
  const tax = { ...KINDS.tax, ChargeDescription, BilledCost: '0', EffectiveCost: taxMoved.toText(20) };
  return [...parts, ...(taxMoved.isZero() ? [] : [tax])];
}

export function creditNoteCharges({ subtotal, tax, reason, writeOff }: CreditNote): Charge[] {
  const parts = Object.entries({ Credit: subtotal, Tax: tax }).filter(([, amount]) => !Fraction.of(amount).isZero());
  return parts.map(([category, amount]) => ({
    ...kind(category, 'One-Time'),
    ...{ ChargeClass: 'Correction', ChargeDescription: reason, x_LineType: writeOff ? 'write_off' : 'credit_note' },
    BilledCost: Fraction.ZERO.minus(amount).toFixed(decimalPlaces(amount)),
  }));
}

/** What a reissue has superseded, or takes off for that. Such rows have no quantities, and cancel out. */
export const supersededCharge = (ChargeDescription: string, BilledCost: string, isTax = false): Charge => ({
  ...kind(isTax ? 'Tax' : 'Adjustment', 'One-Time'),
  ChargeDescription,
  x_LineType: 'superseded',
  BilledCost,
});
