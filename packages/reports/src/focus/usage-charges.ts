// A meter as FOCUS charges: one for each of its allowances and rates, and each resource that had a part in it.
import type { Meter, MeterAllowance, MeterRate } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import type { Measured } from '../explain/measured.ts';
import { magnitude } from '../explain/rows.ts';
import { packagedUnits } from '../explain/usage-rows.ts';
import { RATE_NAMES, includedIn, meterName, padded } from '../figures.ts';
import { apportion } from './apportion.ts';
import { priced, type Charge, type FocusRow } from './columns.ts';
import { holdersOf, take, type Holder } from './holders.ts';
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
    const list = type === 'overage' ? holder.listPrice : undefined;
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
      ...priced(meter, allowance.type, { ...pricing, list: holder.listPrice }),
      ...{ ConsumedQuantity: quantity, BilledCost: '0', EffectiveCost: costs?.[index] },
      ...{ PricingCategory: spread ? 'Committed' : 'Other', x_Subscription: allowance.subscription },
      ...(spread && commitmentColumns(spread, drawn?.[index], 'Used')),
    };
  });
}

/** Units may fall into a package that cost nothing more, and so has no rate. */
function withPackages(meter: Meter): Meter {
  if (meter.rates.some(({ type }) => type === 'package') || packagedUnits(meter).round(8).isZero()) return meter;
  return { ...meter, rates: [...meter.rates, { type: 'package', quantity: '0', unitPrice: '0', amount: '0' }] };
}

/** A flat rate goes to those who used the SKU at that price. The rest is shared among what remains. */
export function meterCharges(measured: Measured, spreads: ReadonlyMap<string, Spread>): Charge[] {
  const meter = withPackages(measured.meter);
  const all = holdersOf(measured);
  const running = all.filter(({ stopped }) => !stopped);
  const everyone = running.length ? running.map((holder) => ({ ...holder })) : take('0');
  const costs = apportion(
    meter.amount,
    meter.rates.map(({ amount }) => Fraction.of(amount)),
  );
  const firstPackage = meter.rates.find(({ type }) => type === 'package');
  const chargesAt = (rate: MeterRate, ...choices: Holder[][]) => {
    const consumed =
      rate === firstPackage ? packagedUnits(meter).toText() : WHOLE_UNITS[rate.type] ? '0' : rate.quantity;
    const holders = consumed === '0' ? everyone : take(consumed, ...choices);
    return rateCharges(meter, rate, costs[meter.rates.indexOf(rate)] ?? '0', consumed, holders);
  };
  const isFlat = ({ type }: MeterRate) => type === 'on_demand' || type === 'stopped';
  const flat = meter.rates.filter(isFlat).flatMap((rate) => {
    const alike = all.filter(({ stopped }) => stopped === (rate.type === 'stopped'));
    return chargesAt(
      rate,
      alike.filter(({ listPrice }) => listPrice === rate.unitPrice),
      alike,
    );
  });
  const priceless = running.filter(({ listPrice }) => listPrice === undefined);
  if (meter.unpriced) take(meter.unpriced, priceless, running);
  const covered = meter.allowances.flatMap((allowance) => {
    const spread = allowance.type === 'plan' ? undefined : spreads.get(allowance.subscription);
    return coveredCharges(meter, allowance, spread, take(allowance.quantity, running));
  });
  const others = meter.rates.filter((rate) => !isFlat(rate)).flatMap((rate) => chargesAt(rate, running));
  return [...covered, ...flat, ...others];
}

/** Each resource's change at list price, and a share of what tiers and allowances made of that, by the size of its change. */
export function correctedCharges(measured: Measured): Charge[] {
  const { meter } = measured;
  const changed = holdersOf(measured);
  const holders = changed.length ? changed : [{ stopped: false, quantity: Fraction.ZERO }];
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
