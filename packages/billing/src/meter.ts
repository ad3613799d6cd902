// One SKU's usage in one period: netted against its allowances, earliest first, and the rest priced.
import type { Period } from '@meterline/calendar';
import {
  sortedByKey,
  type AllowanceType,
  type Meter,
  type MeterAllowance,
  type MeterRate,
  type Pricing,
  type Sku,
} from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import { priceModel, type Charge, type MeterContext, type Terms, type UsageTotal } from '@meterline/terms';

/** How much of each pack and credit has been used, by its purse. */
export type Drawn = Map<string, Fraction>;

interface Piece {
  start: number;
  pricing: Pricing | undefined;
  /** The running usage that no allowance has covered. */
  open: Fraction;
  stopped: Fraction;
}

const NETTING_ORDER: AllowanceType[] = ['pool', 'pack', 'commitment'];
const AMOUNT_DECIMALS = 8;

export function unitOf(measure: Sku['measure'], sku: Sku | undefined): string {
  const unit = sku?.unit ?? 'unit';
  return measure === 'time' ? `${unit}-${sku?.per ?? 'hour'}s` : (sku?.unit ?? 'units');
}

class Netting {
  readonly pieces: Piece[] = [];
  readonly covered = new Map<string, { type: AllowanceType; quantity: Fraction }>();
  used = Fraction.ZERO;
  roundedUp = Fraction.ZERO;
  overageRate: string | undefined;

  constructor(terms: Terms, period: Period, totals: readonly UsageTotal[], divisor: number) {
    for (const total of totals.toSorted((a, b) => a.pieceStart - b.pieceStart)) {
      const { pieceStart: start, part, subscription } = total;
      const quantity = Fraction.of(total.quantity).over(divisor);
      let piece = this.pieces.at(-1);
      if (piece?.start !== start) {
        piece = { start, pricing: terms.pricingOf(total, period), open: Fraction.ZERO, stopped: Fraction.ZERO };
        this.pieces.push(piece);
      }
      if (part === 'reserved') {
        this.cover(piece, subscription, 'reservation', quantity);
        continue;
      }
      this.used = this.used.plus(quantity);
      if (part.startsWith('rounded')) this.roundedUp = this.roundedUp.plus(quantity);
      if (part.endsWith('stopped')) piece.stopped = piece.stopped.plus(quantity);
      else piece.open = piece.open.plus(quantity);
    }
  }

  net(terms: Terms, sku: string, meter: MeterContext, drawn: Drawn): void {
    const allowances = terms
      .allowances(sku, meter)
      .sort((a, b) => NETTING_ORDER.indexOf(a.type) - NETTING_ORDER.indexOf(b.type));
    for (const { id, purse, type, quantity, covers, lasting, overageRate } of allowances) {
      let left = lasting ? quantity.minus(drawn.get(purse) ?? 0).max(0) : quantity;
      for (const piece of this.pieces.filter(({ start }) => start >= covers.start && start < covers.end)) {
        const taken = left.min(piece.open);
        left = left.minus(taken);
        this.cover(piece, id, type, taken);
        if (lasting) drawn.set(purse, taken.plus(drawn.get(purse) ?? 0));
      }
      if (overageRate !== undefined && Fraction.of(overageRate).compare(this.overageRate ?? overageRate) <= 0) {
        this.overageRate = overageRate;
      }
    }
  }

  /** What the uncovered usage costs, and how much of it has no price. */
  price(): { charges: Charge[]; unpriced: Fraction } {
    const { overageRate, pieces } = this;
    const charges: Charge[] = [];
    const total = Fraction.sum(pieces.flatMap(({ pricing, open }) => (pricing ? [open] : [])));
    let from = Fraction.ZERO;
    let unpriced = Fraction.ZERO;
    for (const { pricing, open, stopped } of pieces) {
      if (pricing?.stoppedPrice === undefined) unpriced = unpriced.plus(stopped);
      else charges.push({ type: 'stopped', quantity: stopped, unitPrice: pricing.stoppedPrice });
      if (open.isZero()) continue;
      if (overageRate !== undefined) charges.push({ type: 'overage', quantity: open, unitPrice: overageRate });
      else if (pricing) charges.push(...priceModel(pricing).charges({ from, to: (from = from.plus(open)), total }));
      else unpriced = unpriced.plus(open);
    }
    return { charges: charges.filter(({ quantity }) => !quantity.isZero()), unpriced };
  }

  private cover(piece: Piece, id: string, type: AllowanceType, quantity: Fraction): void {
    if (quantity.isZero()) return;
    piece.open = piece.open.minus(quantity);
    this.covered.set(id, { type, quantity: quantity.plus(this.covered.get(id)?.quantity ?? 0) });
  }
}

function byRate(charges: readonly Charge[]): MeterRate[] {
  const merged = new Map<string, Charge>();
  for (const charge of charges) {
    const key = `${charge.type} ${charge.unitPrice}`;
    merged.set(key, { ...charge, quantity: charge.quantity.plus(merged.get(key)?.quantity ?? 0) });
  }
  return [...merged.values()].map(({ type, quantity, unitPrice }) => ({
    type,
    quantity: quantity.toText(),
    unitPrice,
    amount: quantity.times(unitPrice).toText(AMOUNT_DECIMALS),
  }));
}

/** `totals` are all of one SKU and measure. What they draw from packs is added to `drawn`. */
function rateMeter(terms: Terms, period: Period, totals: readonly [UsageTotal, ...UsageTotal[]], drawn: Drawn): Meter {
  const [{ sku, measure }] = totals;
  const { meter, perUnit } = terms.metering(sku, measure, period);
  const netting = new Netting(terms, period, totals, perUnit);
  if (meter) netting.net(terms, sku, meter, drawn);
  const { charges, unpriced } = netting.price();
  const { used, roundedUp, covered } = netting;
  const included = Fraction.sum([...covered.values()].map(({ quantity }) => quantity));
  return {
    sku,
    unit: unitOf(measure, meter?.sku),
    used: used.toText(),
    included: included.toText(),
    billable: used.minus(included).toText(),
    amount: Fraction.sum(charges.map(({ quantity, unitPrice }) => quantity.times(unitPrice))).toFixed(terms.digits),
    ...(!roundedUp.isZero() && { roundedUp: roundedUp.toText() }),
    ...(!unpriced.isZero() && { unpriced: unpriced.toText() }),
    allowances: [...covered].map(([subscription, { type, quantity }]): MeterAllowance => ({
      type,
      subscription,
      quantity: quantity.toText(),
    })),
    rates: byRate(charges),
  };
}

/** Every meter of a period, in the order of their SKUs. */
export function rateMeters(terms: Terms, period: Period, totals: readonly UsageTotal[], drawn: Drawn): Meter[] {
  const meters = new Map<string, [UsageTotal, ...UsageTotal[]]>();
  for (const total of totals) {
    const key = `${total.sku}\0${total.measure}`;
    const own = meters.get(key);
    if (own) own.push(total);
    else meters.set(key, [total]);
  }
  return sortedByKey(meters).map(([, own]) => rateMeter(terms, period, own, drawn));
}
