// One SKU's usage in one period, netted against its allowances.
import type { Period } from '@meterline/calendar';
import { compareText, groupBy, type AllowanceType, type Pricing } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import {
  isFree,
  overageRateOf,
  priceModel,
  stretchAt,
  type LevelStretch,
  type Charge,
  type Drawn,
  type NamedAllowance,
  type Terms,
  type UsageTotal,
} from '@meterline/terms';

/** The usage of one rate within one price piece. */
export interface Slot {
  start: number;
  /** Set for a level. The slot's quantities are then this stretch's share of its figure. */
  stretch: LevelStretch | undefined;
  rate: string;
  pricing: Pricing | undefined;
  used: Fraction;
  roundedUp: Fraction;
  stopped: Fraction;
  /** The part of `roundedUp` that is stopped time. */
  stoppedRoundedUp: Fraction;
  /** The running usage that no allowance has covered. */
  open: Fraction;
  covered: { type: AllowanceType; id: string; quantity: Fraction }[];
  /** The lowest among the commitments in force, unless the usage keeps its own price. */
  overageRate?: string | undefined;
  /** What `open` costs. Empty until the slot is priced, and where it has no price. */
  charges: Charge[];
}

function cover(slot: Slot, type: AllowanceType, id: string, quantity: Fraction): void {
  if (quantity.isZero()) return;
  slot.open = slot.open.minus(quantity);
  slot.covered.push({ type, id, quantity });
}

function addTotal(slot: Slot, { part, subscription }: UsageTotal, quantity: Fraction, terms: Terms): void {
  if (part === 'reserved') {
    const saved = terms.subscriptionVersions.some(
      ({ id, config }) => id === subscription && config.type === 'savings-plan',
    );
    return cover(slot, saved ? 'savings-plan' : 'reservation', subscription, quantity);
  }
  slot.used = slot.used.plus(quantity);
  if (part.startsWith('rounded')) slot.roundedUp = slot.roundedUp.plus(quantity);
  if (part === 'rounded-stopped') slot.stoppedRoundedUp = slot.stoppedRoundedUp.plus(quantity);
  if (part.endsWith('stopped')) slot.stopped = slot.stopped.plus(quantity);
  else slot.open = slot.open.plus(quantity);
}

/** In order of time. `totals` are all of one SKU and measure, and `perUnit` of a total make a unit. */
export function slotsOf(
  terms: Terms,
  period: Period,
  totals: readonly UsageTotal[],
  perUnit: number,
  stretches: readonly LevelStretch[] | undefined,
): Slot[] {
  const placed = stretches
    ? totals.map((one) => ({ ...one, pieceStart: stretchAt(stretches, one.pieceStart).start }))
    : totals;
  const slots: Slot[] = [];
  const { ZERO } = Fraction;
  for (const total of placed.toSorted((a, b) => a.pieceStart - b.pieceStart || compareText(a.rate, b.rate))) {
    const { pieceStart: start, rate } = total;
    let slot = slots.at(-1);
    if (slot?.start !== start || slot.rate !== rate) {
      const pricing = terms.pricingOf(total, period);
      slot = {
        start,
        stretch: stretches && stretchAt(stretches, start),
        rate,
        pricing,
        used: ZERO,
        roundedUp: ZERO,
        stopped: ZERO,
        stoppedRoundedUp: ZERO,
        open: ZERO,
        covered: [],
        charges: [],
      };
      slots.push(slot);
    }
    const quantity = Fraction.of(total.quantity).over(perUnit);
    addTotal(slot, total, slot.stretch ? quantity.times(slot.stretch.share) : quantity, terms);
  }
  return slots;
}

const limitAt = ({ limits }: NamedAllowance, { start }: Slot) => limits?.findLast(({ from }) => from <= start);

/** Earliest first, but the dearest rate first for as long as the prices and the allowance's limit stay the same. */
function inDrawingOrder(terms: Terms, sku: string, slots: readonly Slot[], allowance: NamedAllowance): readonly Slot[] {
  if (slots.every(({ rate }) => rate === '')) return slots;
  return slots
    .map((slot) => ({
      slot,
      since: Math.max(terms.pricesSince(sku, slot.start), limitAt(allowance, slot)?.from ?? 0),
      price: slot.pricing ? priceModel(slot.pricing).listPrice : Fraction.ZERO,
    }))
    .sort((a, b) => a.since - b.since || b.price.compare(a.price))
    .map(({ slot }) => slot);
}

const mayDraw = (allowance: NamedAllowance, slot: Slot) =>
  allowance.limits
    ? limitAt(allowance, slot) !== undefined
    : slot.start >= allowance.covers.start && slot.start < allowance.covers.end;

/** An edit splits a subscription at the horizon. Its parts are still one allowance. */
const pooled = (allowances: readonly NamedAllowance[]) =>
  groupBy(allowances, (one) => (one.lasting ? one : one.balanceKey)).values();

/** What the slots draw from packs is added to `drawn`. */
export function net(
  terms: Terms,
  sku: string,
  slots: readonly Slot[],
  allowances: readonly NamedAllowance[],
  drawn: Drawn,
): void {
  if (allowances.length === 0) return;
  const paid = slots.filter(({ pricing }) => !isFree(pricing));
  const opening = allowances.some(({ share }) => share) ? new Map(drawn) : drawn;
  const sizeOf = ({ quantity, lasting, balanceKey, share }: NamedAllowance) => {
    if (!lasting) return quantity;
    return share
      ? quantity.minus(opening.get(balanceKey) ?? 0).times(share)
      : quantity.minus(drawn.get(balanceKey) ?? 0);
  };
  for (const pool of pooled(allowances)) {
    const size = Fraction.sum(pool.map(sizeOf));
    let used = Fraction.ZERO;
    for (const slot of inDrawingOrder(terms, sku, paid, pool[0])) {
      const allowance = pool.find((one) => mayDraw(one, slot));
      if (!allowance) continue;
      const taken = (limitAt(allowance, slot)?.most ?? size).minus(used).min(slot.open).max(0);
      used = used.plus(taken);
      cover(slot, allowance.type, allowance.id, taken);
      if (allowance.lasting) drawn.set(allowance.balanceKey, taken.plus(drawn.get(allowance.balanceKey) ?? 0));
    }
  }
  for (const slot of paid) {
    if (slot.rate === '') slot.overageRate = overageRateOf(allowances.filter((one) => mayDraw(one, slot)));
  }
}
