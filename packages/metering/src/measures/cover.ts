// What an hour leaves of a reservation or savings plan is lost, so both are netted as each hour is settled.
import { HOUR_SECONDS, overlapSeconds } from '@meterline/calendar';
import { compareText, own, type Pricing } from '@meterline/contracts';
import { Fraction, toUnits } from '@meterline/money';
import { isFree, priceModel, savingsRate } from '@meterline/terms';
import { Tally, type Slot } from '../settle/tally.ts';
import type { Settling } from './hour-meter.ts';

type Covering = Pick<Settling, 'terms' | 'period' | 'hour' | 'tally'>;

/** Running usage of one SKU, price piece and rate that nothing covers yet. */
interface Uncovered {
  slot: Slot;
  /** When its prices took effect. */
  since: number;
  units: bigint;
  perUnit: number;
  price: Fraction;
  /** The price of the SKU's usage that matches no rate. Both are 0 where there is none. */
  ownPrice: Fraction;
}

const listPriceOf = (pricing: Pricing | undefined) => (pricing ? priceModel(pricing).listPrice : Fraction.ZERO);

function uncovered({ tally, terms, period }: Covering): Uncovered[] {
  const merged = new Tally();
  merged.include(tally, 1n);
  return merged.totals().flatMap((total) => {
    const { quantity, ...slot } = total;
    const { meter, perUnit } = terms.metering(slot.sku, slot.measure, period);
    if (slot.part !== 'running' || !meter) return [];
    const pricing = terms.pricingOf(total, period);
    if (isFree(pricing)) return [];
    const price = listPriceOf(pricing);
    const ownPrice = slot.rate ? listPriceOf(terms.pricingOf({ ...total, rate: '' }, period)) : price;
    return {
      slot,
      since: terms.pricesSince(slot.sku, slot.pieceStart),
      units: toUnits(quantity),
      perUnit,
      price,
      ownPrice,
    };
  });
}

function cover({ tally }: Covering, usage: Uncovered, subscription: string, most: bigint): bigint {
  const units = most < usage.units ? most : usage.units;
  tally.add({ ...usage.slot, part: 'reserved', subscription }, units);
  usage.units -= units;
  return units;
}

/** Earliest first, but within a stretch of constant prices the dearest rate first. */
const inDrawingOrder = (a: Uncovered, b: Uncovered) =>
  a.since - b.since || b.price.compare(a.price) || a.slot.pieceStart - b.slot.pieceStart;

/** The highest saving first, then the lowest rate. Unpriced usage saves nothing, and comes last. */
function byBestSaving(all: readonly Uncovered[], rates: Record<string, string>) {
  const offers = all.flatMap((usage) => {
    const written = own(rates, usage.slot.sku);
    if (written === undefined) return [];
    const rate = savingsRate(written, usage.price, usage.ownPrice);
    return { usage, rate, share: usage.price.isZero() ? undefined : rate.over(usage.price) };
  });
  return offers.sort(
    (a, b) =>
      (a.share && b.share ? a.share.compare(b.share) : Number(!a.share) - Number(!b.share)) ||
      a.rate.compare(b.rate) ||
      compareText(a.usage.slot.sku, b.usage.slot.sku),
  );
}

export function coverHour(settling: Covering): void {
  const { terms } = settling;
  // A preview cuts the hour short, but its usage may draw on all of the hour's cover.
  const hour = terms.calendar.hourAt(settling.hour.start);
  const [reservations, plans] = [terms.subscriptions('reservation', hour), terms.subscriptions('savings-plan', hour)];
  if (reservations.length + plans.length === 0) return;
  const all = uncovered(settling).sort(inDrawingOrder);
  for (const { id, config, active } of reservations) {
    let left = toUnits(config.count) * BigInt(overlapSeconds(active, hour));
    for (const usage of all) {
      if (usage.slot.sku === config.sku && usage.slot.measure === 'time') left -= cover(settling, usage, id, left);
    }
  }
  plans.sort((a, b) => Object.keys(a.config.rates).length - Object.keys(b.config.rates).length);
  for (const { id, config, active } of plans) {
    let left = Fraction.of(config.hourly).times(overlapSeconds(active, hour)).over(HOUR_SECONDS);
    for (const { usage, rate } of byBestSaving(all, config.rates)) {
      // Cut off at 30 decimals, so that what is left to pay rounds as its exact value would.
      const affordable = rate.isZero() ? usage.units : left.times(usage.perUnit).over(rate).floorUnits();
      const covered = cover(settling, usage, id, affordable);
      left = usage.units ? Fraction.ZERO : left.minus(Fraction.ofUnits(covered).times(rate).over(usage.perUnit));
    }
  }
}
