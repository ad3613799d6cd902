// A period's meters: one for each SKU and rate, with what allowances left of its usage priced.
import { overlapSeconds, type Period, type Range } from '@meterline/calendar';
import {
  ALLOWANCE_TYPES,
  AMOUNT_DECIMALS,
  groupBy,
  sortedByKey,
  type Meter,
  type MeterAllowance,
  type MeterRate,
  type Pricing,
  type Sku,
} from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import {
  isLevel,
  onDemandCharges,
  whereOf,
  type Charge,
  type Drawn,
  type Terms,
  type UsageTotal,
} from '@meterline/terms';
import { net, slotsOf, type Slot } from './netting.ts';
import { stretchesOf } from './stretches.ts';

export function unitOf(measure: Sku['measure'], sku: Sku | undefined): string {
  const unit = sku?.unit ?? 'unit';
  return measure === 'time' || measure === 'duration' ? `${unit}-${sku?.per ?? 'hour'}s` : (sku?.unit ?? 'units');
}

/** Groups items by key, in the order of the keys. */
const grouped = <T>(items: readonly T[], keyOf: (item: T) => string) =>
  sortedByKey(groupBy(items, keyOf)).map(([, group]) => group);

/** A stretch of a level reaches tiers and fills packages with its whole figure, and is billed its share of that. */
function levelCharges(pricing: Pricing, open: Fraction, share: Fraction): Charge[] {
  const [whole = []] = onDemandCharges([{ pricing, quantity: open.over(share) }]);
  return whole.map((charge) => ({ ...charge, quantity: charge.quantity.times(share) }));
}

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
    } else if (pricing && slot.stretch) {
      slot.charges = levelCharges(pricing, open, slot.stretch.share);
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

const costOf = (charges: readonly Charge[]) =>
  Fraction.sum(charges.map(({ quantity, unitPrice }) => quantity.times(unitPrice)));

const rateOf = ({ type, quantity, unitPrice }: Charge): MeterRate => ({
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

/** The netted slots of each meter, in the order of their SKUs. What they draw from packs is added to `drawn`. */
function nettedMeters(terms: Terms, period: Period, totals: readonly UsageTotal[], drawn: Drawn) {
  return grouped(totals, ({ sku, measure }) => `${sku}\0${measure}`).flatMap((own) => {
    const [{ sku, measure }] = own;
    const { meter, perUnit } = terms.metering(sku, measure, period);
    const stretches = meter && isLevel(meter.sku) ? terms.levelStretches(sku, meter) : undefined;
    const all = slotsOf(terms, period, own, perUnit, stretches);
    if (meter) net(terms, sku, all, terms.allowances(sku, meter), drawn);
    const unit = unitOf(measure, meter?.sku);
    return grouped(all, ({ rate }) => rate).map((slots) => ({ sku, unit, slots }));
  });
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
  return nettedMeters(terms, period, totals, drawn).map(({ sku, unit, slots }) => {
    const rated = meterOf(sku, unit, slots, terms.digits);
    return trace ? { ...rated, stretches: stretchesOf(terms, period, sku, slots) } : rated;
  });
}

/** What each meter charges for the usage before an instant. A level arises evenly over its stretch. */
export function amountsBefore(
  terms: Terms,
  period: Period,
  totals: readonly UsageTotal[],
  opening: Drawn,
  instant: number,
): Pick<Meter, 'sku' | 'amount'>[] {
  const earlier = totals.filter(({ pieceStart }) => pieceStart < instant);
  const partBefore = (time: Range) =>
    Fraction.of(overlapSeconds(time, { start: period.start, end: instant })).over(time.end - time.start);
  const arisen = ({ stretch, charges }: Slot) => costOf(charges).times(partBefore(stretch ?? period));
  return nettedMeters(terms, period, earlier, new Map(opening)).map(({ sku, slots }) => {
    const { charges } = price(slots);
    const amount = slots[0].stretch ? Fraction.sum(slots.map(arisen)) : costOf(charges);
    return { sku, amount: amount.toFixed(terms.digits) };
  });
}
