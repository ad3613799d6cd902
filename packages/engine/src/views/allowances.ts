// A period's allowances, as rating's trace on its usage fee has them.
import { groupBy, type AllowanceDraw, type InvoiceLine } from '@meterline/contracts';
import type { AllowanceUse } from '@meterline/contracts/responses';
import { Fraction } from '@meterline/money';
import { isHourly } from '@meterline/rating';

/** One subscription or plan, for one SKU. Only a pack that is renewed within the period has several `terms`. */
export interface PeriodAllowance extends Pick<AllowanceDraw, 'type' | 'subscription' | 'sku' | 'unit' | 'demand'> {
  terms: AllowanceDraw[];
  /** That of the latest term, as is what remains. */
  size: string;
  used: string;
  remaining: string;
}

export function allowancesOn(lines: readonly InvoiceLine[]): PeriodAllowance[] {
  const draws = lines.flatMap(({ type, allowances = [] }) => (type === 'usage_fee' ? allowances : []));
  const groups = groupBy(draws, ({ type, subscription, sku }) => JSON.stringify([type, subscription, sku]));
  return [...groups.values()].map((terms) => {
    const { type, subscription, sku, unit, demand, size, opening, drawn } = terms.at(-1) ?? terms[0];
    const used = Fraction.sum(terms.map((term) => Fraction.of(term.drawn))).toText();
    const remaining = Fraction.of(opening).minus(drawn).max(0).toText();
    return { type, subscription, sku, unit, demand, terms, size, used, remaining };
  });
}

/** Those that last for the period or longer. What an hour leaves of the others is lost. */
export function allowanceUse(lines: readonly InvoiceLine[]): AllowanceUse[] {
  return allowancesOn(lines).flatMap(({ subscription, type, sku, unit, size, used, remaining }) =>
    sku === null || isHourly(type) ? [] : { subscription, type, sku, unit, size, used, remaining },
  );
}
