// A meter as FOCUS charges: one for each of its allowances and rates, and each resource that had a part in it.
import type { Meter, MeterAllowance, MeterRate } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import { billedAt, isPackaged, listedTotal, partsOf, takenBy, type Listed } from '../explain/listed.ts';
import type { Measured } from '../explain/measured.ts';
import { magnitude } from '../explain/rows.ts';
import { RATE_NAMES, includedIn, meterName, padded } from '../figures.ts';
import { apportion } from './apportion.ts';
import { priced, type Charge, type FocusRow } from './columns.ts';
import { NOBODY, holdersOf, take, type Holder } from './holders.ts';
import { commitmentColumns, type Spread } from './prepayments.ts';

const WHOLE_UNITS: Partial<Record<MeterRate['type'], string>> = { package: 'Packages', tier_fee: 'Units' };

const split = (total: string, holders: readonly Holder[]) =>
  apportion(
    total,
    holders.map(({ quantity }) => quantity),
  );

function usedBy({ resource, dimensions }: Holder, meter: Meter, what: string): FocusRow {
  return {
    ...{ ServiceName: meter.sku, ChargeDescription: `${meterName(meter)}: ${what}`, ConsumedUnit: meter.unit },
    ...{
      ResourceId: resource,
      ResourceName: resource,
      ResourceType: resource && 'Resource',
      Tags: dimensions && JSON.stringify(dimensions),
    },
  };
}

function rateCharges(meter: Meter, rate: MeterRate, billed: string, consumed: string, holders: Holder[]): Charge[] {
  const { type, unitPrice } = rate;
  const [quantities, costs, used] = [rate.quantity, billed, consumed].map((total) => split(total, holders));
  return holders.map((holder, index) => {
    const list = type === 'overage' ? (holder.listPrice ?? undefined) : undefined;
    const pricing = { quantity: quantities?.[index] ?? '0', unit: WHOLE_UNITS[type] ?? meter.unit, unitPrice, list };
    return {
      ...usedBy(holder, meter, RATE_NAMES[type]),
      ...priced(meter, type, pricing),
      ...{ ConsumedQuantity: used?.[index], BilledCost: costs?.[index] ?? '0' },
    };
  });
}

function coveredCharges(meter: Meter, allowance: MeterAllowance, spread: Spread | undefined, holders: Holder[]) {
  const cover = spread?.covers.find((one) => one.allowance === allowance);
  const totals = [allowance.quantity, cover?.cost ?? '0', cover?.drawn ?? '0'];
  const [quantities, costs, drawn] = totals.map((total) => split(total, holders));
  return holders.map((holder, index): Charge => {
    const quantity = quantities?.[index] ?? '0';
    const pricing = { quantity, unit: meter.unit, unitPrice: spread ? (holder.listPrice ?? '0') : '0' };
    return {
      ...usedBy(holder, meter, includedIn(allowance)),
      ...priced(meter, allowance.type, { ...pricing, list: holder.listPrice ?? undefined }),
      ...{ ConsumedQuantity: quantity, BilledCost: '0', EffectiveCost: costs?.[index] },
      ...{ PricingCategory: spread ? 'Committed' : 'Other', x_Subscription: allowance.subscription },
      ...(spread && commitmentColumns(spread, drawn?.[index], 'Used')),
    };
  });
}

/** Units may fall into a package that cost nothing more, and so has no rate. */
const NO_PACKAGES: MeterRate = { type: 'package', quantity: '0', unitPrice: '0', amount: '0' };

const isFlat = ({ type }: MeterRate) => type === 'on_demand' || type === 'stopped';

/** Each part of the meter's trace goes to those who used the SKU at that part's list price. */
export function meterCharges(measured: Measured, spreads: ReadonlyMap<string, Spread>): Charge[] {
  const { meter, stretches } = measured;
  const holders = holdersOf(measured);
  const running = holders.filter(({ stopped }) => !stopped).map((holder) => ({ ...holder }));
  const everyone = running.length ? running : [{ ...NOBODY, quantity: Fraction.of(1) }];
  const sharesOf = (parts: readonly Listed[]) =>
    parts.length ? parts.flatMap((part) => take(part, holders)) : everyone;
  for (const part of partsOf(stretches, ({ type }) => type === 'unpriced')) take(part, holders);

  const covered = meter.allowances.flatMap((allowance) => {
    const spread = allowance.type === 'plan' ? undefined : spreads.get(allowance.subscription);
    return coveredCharges(meter, allowance, spread, sharesOf(partsOf(stretches, takenBy(allowance))));
  });

  const packaged = partsOf(stretches, isPackaged);
  const firstPackage = meter.rates.find(({ type }) => type === 'package') ?? NO_PACKAGES;
  const rates = firstPackage === NO_PACKAGES && packaged.length > 0 ? [...meter.rates, NO_PACKAGES] : meter.rates;
  const costs = apportion(
    meter.amount,
    rates.map(({ amount }) => Fraction.of(amount)),
  );
  const billed = [...rates.filter(isFlat), ...rates.filter((rate) => !isFlat(rate))].flatMap((rate) => {
    const parts = rate === firstPackage ? packaged : partsOf(stretches, billedAt(rate));
    const consumed = WHOLE_UNITS[rate.type] ? listedTotal(parts).quantity.toText() : rate.quantity;
    return rateCharges(meter, rate, costs[rates.indexOf(rate)] ?? '0', consumed, sharesOf(parts));
  });
  return [...covered, ...billed];
}

/** Each resource's change at list price, and a share of what tiers and allowances made of that, by the size of its change. */
export function correctedCharges(measured: Measured): Charge[] {
  const { meter } = measured;
  const changed = holdersOf(measured);
  const holders = changed.length ? changed : [{ ...NOBODY, quantity: Fraction.ZERO }];
  const sizes = holders.map(({ quantity }) => magnitude(quantity));
  const spreadOver = (total: string, own: string[]) => {
    const rest = own.reduce((left, one) => left.minus(one), Fraction.of(total));
    return apportion(rest.toText(), sizes).map((share, index) =>
      padded(
        Fraction.of(share)
          .plus(own[index] ?? 0)
          .toText(),
        total,
      ),
    );
  };
  const costs = spreadOver(
    meter.amount,
    holders.map(({ quantity, listPrice }: Holder) => quantity.times(listPrice ?? 0).toText()),
  );
  const billable = spreadOver(
    meter.billable,
    holders.map(({ quantity }) => quantity.toText()),
  );
  return holders.map((holder, index) => ({
    ...usedBy(holder, meter, 'Usage in an earlier period'),
    ...{ SkuId: meter.sku, PricingQuantity: billable[index], PricingUnit: meter.unit },
    ...{ ConsumedQuantity: holder.quantity.toText(), BilledCost: costs[index] ?? '0' },
  }));
}
