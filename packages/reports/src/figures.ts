// Numbers and names as people read them, on a terminal, a page or a PDF.
import type { Meter, MeterAllowance, MeterRate } from '@meterline/contracts';
import { Fraction, decimalPlaces } from '@meterline/money';

/** A decimal with its thousands marked and every digit kept. */
export const grouped = (decimal: string) => decimal.replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));

/** A price, with at least the decimals of the amount beside it. */
export function padded(decimal: string, amount: string): string {
  const [has, wanted] = [decimalPlaces(decimal), decimalPlaces(amount)];
  return has >= wanted ? decimal : `${decimal}${has ? '' : '.'}${'0'.repeat(wanted - has)}`;
}

export const RATE_NAMES: Record<MeterRate['type'], string> = {
  on_demand: 'On demand',
  stopped: 'Stopped',
  overage: 'Overage',
  tier: 'Tier',
  tier_fee: 'Flat fee of a tier',
  package: 'Whole packages',
};

export const includedIn = ({ type, subscription }: MeterAllowance) =>
  `Included in ${type.replace('-', ' ')} ${subscription}`;

/** The SKU, and the rate if it has one: `tokens (model=large)`. */
export function meterName({ sku, where = {} }: Pick<Meter, 'sku' | 'where'>): string {
  const conditions = Object.entries(where).map(([name, values]) => `${name}=${[values].flat().join('|')}`);
  return conditions.length ? `${sku} (${conditions.join(', ')})` : sku;
}

export const percent = (rate: string) => `${Fraction.of(rate).times(100).toText(20)}%`;

/** What a `usage_correction` has beyond its meters. */
export const BEYOND_METERS = 'Discounts, minimum, surcharges, credits and credit notes';
