// A meter of formats 1 and 2 does not say at which list prices its allowances and tiers applied. Its records tell.
import { PRICE_DECIMALS, type InvoiceLine, type Meter, type UsagePart, type UsageStretch } from '@meterline/contracts';
import { Fraction } from '@meterline/money';

/** What a meter's records hold at one list price. */
export interface RecordedAtPrice {
  stopped: boolean;
  listPrice: string | null;
  quantity: Fraction;
  /** What `roundUp` added to `quantity`. */
  roundedUp: Fraction;
}

/** Format 1 rounded a resource's stopped time up together with its running time. */
export const timeRoundedInFormat1 = ({ running, stopped }: { running: bigint; stopped: bigint }) => running + stopped;

/** The billable units that no rate states a quantity for. */
function packagedUnits({ billable, unpriced = '0', rates }: Meter): Fraction {
  const byUnit = rates.filter(({ type }) => type !== 'package' && type !== 'tier_fee');
  return byUnit.reduce((left, { quantity }) => left.minus(quantity), Fraction.of(billable).minus(unpriced));
}

/**
 * A stretch for each list price, over the whole line. A flat rate takes the usage at its own price. Allowances, tiers
 * and packages take the earliest that is left, so `recorded` must be in the order of first use.
 */
export function inferStretches(
  meter: Meter,
  { from, to }: Pick<InvoiceLine, 'from' | 'to'>,
  recorded: readonly RecordedAtPrice[],
): UsageStretch[] {
  const all = recorded.map((one) => ({ ...one, left: one.quantity.plus(one.roundedUp), parts: [] as UsagePart[] }));
  const atPrice = (listPrice: string | null, stopped: boolean) => {
    const found = all.find((one) => one.stopped === stopped && one.listPrice === listPrice);
    const { ZERO } = Fraction;
    const own = found ?? { stopped, listPrice, quantity: ZERO, roundedUp: ZERO, left: ZERO, parts: [] };
    if (!found) all.push(own);
    return own;
  };
  const give = (own: (typeof all)[number], part: UsagePart) => {
    own.left = own.left.minus(part.quantity);
    if (part.quantity !== '0') own.parts.push(part);
  };
  const giveEarliest = (part: UsagePart) => {
    const running = all.filter(({ stopped }) => !stopped);
    const last = running.pop() ?? atPrice(null, false);
    let wanted = Fraction.of(part.quantity);
    for (const own of running) {
      const quantity = wanted.min(own.left.max(0)).toText();
      give(own, { ...part, quantity });
      wanted = wanted.minus(quantity);
    }
    give(last, { ...part, quantity: wanted.toText() });
  };

  for (const { type, quantity, unitPrice } of meter.rates) {
    if (type !== 'on_demand' && type !== 'stopped') continue;
    give(atPrice(Fraction.of(unitPrice).toText(PRICE_DECIMALS), type === 'stopped'), { type, quantity, unitPrice });
  }
  if (meter.unpriced) give(atPrice(null, false), { type: 'unpriced', quantity: meter.unpriced });
  for (const { type, subscription, quantity } of meter.allowances) giveEarliest({ type, subscription, quantity });
  for (const { type, quantity, unitPrice } of meter.rates) {
    if (type === 'overage' || type === 'tier') giveEarliest({ type, quantity, unitPrice });
  }
  const packaged = packagedUnits(meter);
  if (!packaged.round(8).isZero()) giveEarliest({ type: 'package', quantity: packaged.toText() });

  return all.map(({ stopped, listPrice, roundedUp, parts }) => ({
    from,
    to,
    ...(stopped && { stopped }),
    listPrice,
    ...(!roundedUp.isZero() && { roundedUp: roundedUp.toText() }),
    parts,
  }));
}
