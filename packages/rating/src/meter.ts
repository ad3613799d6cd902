// A period's meters: one for each SKU and rate, with what allowances left of its usage priced.
import type { Period } from '@meterline/calendar';
import {
  ALLOWANCE_TYPES,
  AMOUNT_DECIMALS,
  groupBy,
  sortedByKey,
  type Meter,
  type MeterAllowance,
  type MeterRate,
  type Sku,
} from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import { onDemandCharges, whereOf, type Charge, type Drawn, type Terms, type UsageTotal } from '@meterline/terms';
import { net, slotsOf, type Slot } from './netting.ts';
import { stretchesOf } from './stretches.ts';

export function unitOf(measure: Sku['measure'], sku: Sku | undefined): string {
  const unit = sku?.unit ?? 'unit';
  return measure === 'time' || measure === 'duration' ? `${unit}-${sku?.per ?? 'hour'}s` : (sku?.unit ?? 'units');
}

/** In the order of the keys. */
const grouped = <T>(items: readonly T[], keyOf: (item: T) => string) =>
  sortedByKey(groupBy(items, keyOf)).map(([, group]) => group);

/** Gives each slot its `charges`. Returns what all the uncovered usage costs, and how much of it has no price. */
function price(slots: readonly Slot[]): { charges: Charge[]; unpriced: Fraction } {
  const charges: Charge[] = [];
  const onDemand = [];
  let unpriced = Fraction.ZERO;
  for (const slot of slots) {
    const { pricing, open, stopped, overageRate } = slot;
    if (pricing?.stoppedPrice === undefined) unpriced = unpriced.plus(stopped);
    else charges.push({ type: 'stopped', quantity: stopped, unitPrice: pricing.stoppedPrice });
    if (open.isZero()) continue;
    if (overageRate !== undefined) {
      slot.charges = [{ type: 'overage', quantity: open, unitPrice: overageRate }];
      charges.push(...slot.charges);
    } else if (pricing) onDemand.push({ slot, pricing, quantity: open });
    else unpriced = unpriced.plus(open);
  }
  const byStretch = onDemandCharges(onDemand);
  for (const [index, { slot }] of onDemand.entries()) {
    slot.charges = byStretch[index] ?? [];
    charges.push(...slot.charges);
  }
  return { charges: charges.filter(({ quantity }) => !quantity.isZero()), unpriced };
}

function byAllowance(covered: Slot['covered']): MeterAllowance[] {
  const merged = new Map<string, Slot['covered'][number]>();
  for (const one of covered.toSorted((a, b) => ALLOWANCE_TYPES.indexOf(a.type) - ALLOWANCE_TYPES.indexOf(b.type))) {
    const key = `${one.type} ${one.id}`;
    merged.set(key, { ...one, quantity: one.quantity.plus(merged.get(key)?.quantity ?? 0) });
  }
  return [...merged.values()].map(({ type, id, quantity }) => ({
    type,
    subscription: id,
    quantity: quantity.toText(),
  }));
}

export const costOf = (charges: readonly Charge[]) =>
  Fraction.sum(charges.map(({ quantity, unitPrice }) => quantity.times(unitPrice)));

export const rateOf = ({ type, quantity, unitPrice }: Charge): MeterRate => ({
  type,
  quantity: quantity.toText(),
  unitPrice,
  amount: quantity.times(unitPrice).toText(AMOUNT_DECIMALS),
});

function byRate(charges: readonly Charge[]): MeterRate[] {
  const merged = new Map<string, Charge>();
  for (const charge of charges) {
    const key = `${charge.type} ${charge.unitPrice}`;
    merged.set(key, { ...charge, quantity: charge.quantity.plus(merged.get(key)?.quantity ?? 0) });
  }
  return [...merged.values()].map(rateOf);
}

/** `slots` are all of one rate. */
function meterOf(sku: string, unit: string, slots: readonly [Slot, ...Slot[]], digits: number): Meter {
  const [{ rate }] = slots;
  const { charges, unpriced } = price(slots);
  const used = Fraction.sum(slots.map((slot) => slot.used));
  const roundedUp = Fraction.sum(slots.map((slot) => slot.roundedUp));
  const covered = slots.flatMap((slot) => slot.covered);
  const included = Fraction.sum(covered.map(({ quantity }) => quantity));
  return {
    sku,
    ...(rate !== '' && { where: whereOf(rate) }),
    unit,
    used: used.toText(),
    included: included.toText(),
    billable: used.minus(included).toText(),
    amount: costOf(charges).toFixed(digits),
    ...(!roundedUp.isZero() && { roundedUp: roundedUp.toText() }),
    ...(!unpriced.isZero() && { unpriced: unpriced.toText() }),
    allowances: byAllowance(covered),
    rates: byRate(charges),
  };
}

/**
 * Every meter of a period, in the order of their SKUs. What they draw from packs is added to `drawn`. With `trace`, each
 * has its `stretches`.
 */
export function rateMeters(
  terms: Terms,
  period: Period,
  totals: readonly UsageTotal[],
  drawn: Drawn,
  trace = false,
): Meter[] {
  return grouped(totals, ({ sku, measure }) => `${sku}\0${measure}`).flatMap((own) => {
    const [{ sku, measure }] = own;
    const { meter, perUnit } = terms.metering(sku, measure, period);
    const slots = slotsOf(terms, period, own, perUnit);
    if (meter) net(terms, sku, slots, terms.allowances(sku, meter), drawn);
    const unit = unitOf(measure, meter?.sku);
    return grouped(slots, ({ rate }) => rate).map((some) => {
      const rated = meterOf(sku, unit, some, terms.digits);
      return trace ? { ...rated, stretches: stretchesOf(terms, period, sku, some) } : rated;
    });
  });
}
