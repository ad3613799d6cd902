// Allowances and tiers belong to an account, so the resources that used a meter share each in proportion.
import type { UsageRecord } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import type { Measured } from '../explain/measured.ts';
import { PRICE_DECIMALS } from '../explain/rows.ts';

export interface Holder {
  resource?: string;
  dimensions?: UsageRecord['dimensions'];
  stopped: boolean;
  listPrice?: string;
  quantity: Fraction;
}

const quantityOf = (holders: readonly Holder[]) => Fraction.sum(holders.map(({ quantity }) => quantity));

/** Who used what a meter billed. What no record accounts for belongs to no resource. */
export function holdersOf(measured: Measured): Holder[] {
  const { meter, recorded } = measured;
  const holders = [...recorded.holdings.values()].map((holding): Holder => {
    const { resource, dimensions, price, units } = holding;
    const sum = recorded.resources.get(resource);
    const padding = meter.roundedUp && sum?.last === holding ? measured.addedPadding(sum) : 0n;
    const listPrice = price.unitPrice === null ? undefined : measured.listPrice(price).toText(PRICE_DECIMALS);
    return { resource, dimensions, stopped: price.stopped, listPrice, quantity: measured.quantity(units + padding) };
  });
  const missing = Fraction.of(meter.used).minus(quantityOf(holders));
  if (!measured.isNoise(missing)) holders.push({ stopped: false, quantity: missing });
  return holders.filter(({ quantity }) => !quantity.isZero());
}

/** Takes `wanted` from the first of the `choices` of holders that has any, and gives each one's part of it. */
export function take(wanted: string, ...choices: Holder[][]): Holder[] {
  const from = choices.find((holders) => !quantityOf(holders).round(8).isZero());
  if (!from) return [{ stopped: false, quantity: Fraction.of(1) }];
  const share = Fraction.of(
    Fraction.of(wanted)
      .over(quantityOf(from))
      .toFixed(2 * PRICE_DECIMALS),
  );
  return from
    .filter(({ quantity }) => !quantity.round(PRICE_DECIMALS - 2).isZero())
    .map((holder) => {
      const taken = Fraction.of(holder.quantity.times(share).toFixed(PRICE_DECIMALS));
      holder.quantity = holder.quantity.minus(taken);
      return { ...holder, quantity: taken };
    });
}
