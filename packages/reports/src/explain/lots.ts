import { Fraction } from '@meterline/money';
import { PRICE_DECIMALS } from './rows.ts';

export interface Lot {
  stopped: boolean;
  /** Undefined for usage with no list price. */
  price: Fraction | undefined;
  quantity: Fraction;
}

export interface Taken {
  quantity: Fraction;
  /** At list price. */
  value: Fraction;
  /** Set if all of it had one list price. */
  price: Fraction | undefined;
}

const priceName = (price: Fraction | undefined) => price?.toText(PRICE_DECIMALS);

export function totalOf(lots: readonly Lot[]): Taken {
  const some = lots.filter(({ quantity }) => !quantity.isZero());
  return {
    quantity: Fraction.sum(some.map(({ quantity }) => quantity)),
    value: Fraction.sum(some.map(({ quantity, price }) => quantity.times(price ?? 0))),
    price: new Set(some.map(({ price }) => priceName(price))).size === 1 ? some[0]?.price : undefined,
  };
}

/**
 * The recorded usage by list price, earliest first. Each part of the invoice's meter takes its quantity out, so that
 * what is left, or overdrawn, is where the records and the invoice disagree.
 */
export class Lots {
  constructor(readonly all: Lot[]) {}

  takeAt(price: Fraction | undefined, stopped: boolean, quantity: string): void {
    let lot = this.all.find((one) => one.stopped === stopped && priceName(one.price) === priceName(price));
    if (!lot) this.all.push((lot = { stopped, price, quantity: Fraction.ZERO }));
    lot.quantity = lot.quantity.minus(quantity);
  }

  takeEarliest(quantity: Fraction | string): Taken {
    if (this.all.every(({ stopped }) => stopped)) this.takeAt(undefined, false, '0');
    const running = this.all.filter(({ stopped }) => !stopped);
    let wanted = Fraction.of(quantity);
    const parts = running.map((lot) => {
      const taken = lot === running.at(-1) ? wanted : wanted.min(lot.quantity.max(0));
      [wanted, lot.quantity] = [wanted.minus(taken), lot.quantity.minus(taken)];
      return { ...lot, quantity: taken };
    });
    return totalOf(parts);
  }
}
