// Allowances and tiers belong to an account, so the resources that used a meter at one price share each in proportion.
import { PRICE_DECIMALS, type UsageRecord } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import type { Listed } from '../explain/listed.ts';
import type { Measured } from '../explain/measured.ts';

export interface Holder extends Listed {
  resource?: string;
  dimensions?: UsageRecord['dimensions'];
}

export const NOBODY = { stopped: false, listPrice: null } as const;

const quantityOf = (holders: readonly Holder[]) => Fraction.sum(holders.map(({ quantity }) => quantity));

/** Who used what a meter billed. What no record accounts for belongs to no resource. */
export function holdersOf(measured: Measured): Holder[] {
  const { meter, recorded } = measured;
  const holders = [...recorded.holdings.values()].map((holding): Holder => {
    const { resource, dimensions, price, units } = holding;
    const sum = recorded.resources.get(resource);
    const padding = meter.roundedUp && sum?.last === holding ? measured.addedPadding(sum) : 0n;
    return { resource, dimensions, ...measured.listed(price, units + padding) };
  });
  const missing = Fraction.of(meter.used).minus(quantityOf(holders));
  if (!measured.isNoise(missing)) holders.push({ ...NOBODY, quantity: missing });
  return holders.filter(({ quantity }) => !quantity.isZero());
}

/** Takes a part of a meter out of what `holders` used, and gives each one's share of it, at the part's list price. */
export function take(part: Listed, holders: readonly Holder[]): Holder[] {
  const alike = holders.filter(({ stopped }) => stopped === part.stopped);
  // The records lack the part's price where some of them are lost, or have changed since.
  const choices = [
    alike.filter(({ listPrice }) => listPrice === part.listPrice),
    holders.filter(({ resource }) => resource === undefined),
    alike,
  ];
  const from = choices.find((some) => !quantityOf(some).round(8).isZero());
  if (!from) return [part];
  const share = Fraction.of(part.quantity.over(quantityOf(from)).toFixed(2 * PRICE_DECIMALS));
  return from
    .filter(({ quantity }) => !quantity.round(PRICE_DECIMALS - 2).isZero())
    .map((holder) => {
      const taken = Fraction.of(holder.quantity.times(share).toFixed(PRICE_DECIMALS));
      holder.quantity = holder.quantity.minus(taken);
      return { ...holder, listPrice: part.listPrice, quantity: taken };
    });
}
