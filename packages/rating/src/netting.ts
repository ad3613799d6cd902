// One SKU's usage in one period, netted against its allowances.
import type { Period } from '@meterline/calendar';
import { compareText, groupBy, type AllowanceType, type Pricing } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import {
  priceModel,
  type Charge,
  type Drawn,
  type NamedAllowance,
  type Terms,
  type UsageTotal,
} from '@meterline/terms';

/** The usage of one rate within one price piece. */
export interface Slot {
  start: number;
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
  /** The lowest among the commitments in force. */
  overageRate?: string;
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
export function slotsOf(terms: Terms, period: Period, totals: readonly UsageTotal[], perUnit: number): Slot[] {
  const slots: Slot[] = [];
  const { ZERO } = Fraction;
  for (const total of totals.toSorted((a, b) => a.pieceStart - b.pieceStart || compareText(a.rate, b.rate))) {
    const { pieceStart: start, rate } = total;
    let slot = slots.at(-1);
    if (slot?.start !== start || slot.rate !== rate) {
      const pricing = terms.pricingOf(total, period);
      slot = {
        start,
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
    addTotal(slot, total, Fraction.of(total.quantity).over(perUnit), terms);
  }
  return slots;
}

/** Earliest first, but within a stretch of constant prices the dearest rate first. */
function inDrawingOrder(terms: Terms, sku: string, slots: readonly Slot[]): readonly Slot[] {
  if (slots.every(({ rate }) => rate === '')) return slots;
  return slots
    .map((slot) => ({
      slot,
      since: terms.pricesSince(sku, slot.start),
      price: slot.pricing ? priceModel(slot.pricing).listPrice : Fraction.ZERO,
    }))
    .sort((a, b) => a.since - b.since || b.price.compare(a.price))
    .map(({ slot }) => slot);
}

const inTerm = ({ covers }: NamedAllowance, { start }: Slot) => start >= covers.start && start < covers.end;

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
  const ordered = inDrawingOrder(terms, sku, slots);
  for (const pool of pooled(allowances)) {
    let left = Fraction.sum(
      pool.map(({ quantity, lasting, balanceKey }) => quantity.minus((lasting && drawn.get(balanceKey)) ?? 0)),
    );
    for (const slot of ordered) {
      const allowance = pool.find((one) => inTerm(one, slot));
      if (!allowance) continue;
      const taken = left.min(slot.open).max(0);
      left = left.minus(taken);
      cover(slot, allowance.type, allowance.id, taken);
      if (allowance.lasting) drawn.set(allowance.balanceKey, taken.plus(drawn.get(allowance.balanceKey) ?? 0));
    }
  }
  for (const slot of slots) {
    const rates = allowances.flatMap((one) => (inTerm(one, slot) ? (one.overageRate ?? []) : []));
    [slot.overageRate] = rates.sort((a, b) => Fraction.of(a).compare(b));
  }
}
