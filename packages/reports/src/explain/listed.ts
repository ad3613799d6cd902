// Quantities with their list prices: the parts of a meter's trace, and sums of such.
import {
  PRICE_DECIMALS,
  type MeterAllowance,
  type MeterRate,
  type UsagePart,
  type UsageStretch,
} from '@meterline/contracts';
import { Fraction } from '@meterline/money';

export interface Listed {
  quantity: Fraction;
  /** Null for usage with no list price. */
  listPrice: string | null;
  stopped: boolean;
}

export interface ListedTotal {
  quantity: Fraction;
  /** At list price. */
  value: Fraction;
  /** Set if all of it had one list price. */
  price: string | undefined;
}

export const priceText = (price: Fraction) => price.toText(PRICE_DECIMALS);

/** One for each list price, without those that come to nothing. */
export function byListPrice(all: readonly Listed[]): Listed[] {
  const sums = new Map<string, Listed>();
  for (const one of all) {
    const key = `${one.stopped} ${one.listPrice}`;
    sums.set(key, { ...one, quantity: one.quantity.plus(sums.get(key)?.quantity ?? 0) });
  }
  return [...sums.values()].filter(({ quantity }) => !quantity.isZero());
}

export function listedTotal(all: readonly Listed[]): ListedTotal {
  const sums = byListPrice(all);
  const prices = new Set(sums.map(({ listPrice }) => listPrice));
  return {
    quantity: Fraction.sum(sums.map(({ quantity }) => quantity)),
    value: Fraction.sum(sums.map(({ quantity, listPrice }) => quantity.times(listPrice ?? 0))),
    price: prices.size === 1 ? (sums[0]?.listPrice ?? undefined) : undefined,
  };
}

export function partsOf(stretches: readonly UsageStretch[], wanted: (part: UsagePart) => boolean): Listed[] {
  return byListPrice(
    stretches.flatMap(({ listPrice, stopped = false, parts }) =>
      parts.filter(wanted).map(({ quantity }) => ({ quantity: Fraction.of(quantity), listPrice, stopped })),
    ),
  );
}

export const takenBy = (allowance: MeterAllowance) => (part: UsagePart) =>
  part.type === allowance.type && part.subscription === allowance.subscription;

export const billedAt = (rate: MeterRate) => (part: UsagePart) =>
  'unitPrice' in part && part.type === rate.type && part.unitPrice === rate.unitPrice;

export const isPackaged = ({ type }: UsagePart) => type === 'package';
