// Figures and instants are formatted from their text. No amount becomes a float, and no instant meets the browser's zone.
import { Decimal, minorDigits } from '@meterline/money';

const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];

export const isZero = (decimal: string) => !/[1-9]/.test(decimal);
export const isNegative = (decimal: string) => decimal.startsWith('-') && !isZero(decimal);

/** Every digit, with thousands grouped. */
export function figure(decimal: string | number): string {
  const text = String(decimal);
  const [whole = '', fraction] = text.replace('-', '').split('.');
  const grouped = whole.replace(/\B(?=(\d{3})+$)/g, ',');
  return `${isNegative(text) ? '−' : ''}${grouped}${fraction ? `.${fraction}` : ''}`;
}

/** To a number of decimals, or to three significant digits where that keeps more. A figure that lost digits is marked. */
export function brief(decimal: string, format: (decimal: string) => string = figure, decimals = 3): string {
  const value = new Decimal(decimal);
  const places = Math.max(decimals, 2 - value.e);
  return value.decimalPlaces() > places ? `≈${format(value.toDecimalPlaces(places).toFixed())}` : format(decimal);
}

const currencies = new Map<string, { symbol: string; digits: number }>();

export function currencyOf(currency: string) {
  let known = currencies.get(currency);
  if (!known) {
    const format = new Intl.NumberFormat('en', { style: 'currency', currency });
    const symbol = format.formatToParts(0).find(({ type }) => type === 'currency')?.value ?? currency;
    const digits = minorDigits(currency);
    currencies.set(currency, (known = { symbol: /\p{L}$/u.test(symbol) ? `${symbol}\u00a0` : symbol, digits }));
  }
  return known;
}

/** Never rounds: it shows the currency's decimals, or more if asked, and any further ones that are not zero. */
export function money(decimal: string, currency: string, decimals = 0): string {
  const { symbol, digits } = currencyOf(currency);
  const [whole = '', fraction = ''] = decimal.replace('-', '').split('.');
  const kept = fraction.replace(/0+$/, '').padEnd(Math.max(digits, decimals), '0');
  return `${isNegative(decimal) ? '−' : ''}${symbol}${figure(`${whole}.${kept}`)}`;
}

/** A difference: with a plus sign if it is above 0. */
export const signed = (decimal: string, currency: string) =>
  `${isZero(decimal) || isNegative(decimal) ? '' : '+'}${money(decimal, currency)}`;

export const day = (instant: string) => `${MONTHS[Number(instant.slice(5, 7)) - 1]} ${Number(instant.slice(8, 10))}`;
export const date = (instant: string) => `${day(instant)}, ${instant.slice(0, 4)}`;
/** `2026-01` becomes "Jan 2026". */
export const month = (text: string) => `${MONTHS[Number(text.slice(5, 7)) - 1]} ${text.slice(0, 4)}`;
export const minute = (instant: string) => instant.slice(11, 16);
export const second = (instant: string) => instant.slice(11, 19);
export const dateTime = (instant: string) => `${date(instant)}, ${minute(instant)}`;

export function offset(instant: string): string {
  const found = /[+-]\d\d:\d\d$/.exec(instant)?.[0] ?? '+00:00';
  return found === '+00:00' ? 'UTC' : `UTC${found.replace('-', '−')}`;
}

/** Half-open, as on an invoice. */
export function period(from: string, to: string): string {
  if (from === to) return date(from);
  return `${from.slice(0, 4) === to.slice(0, 4) ? day(from) : date(from)} – ${date(to)}`;
}

export function duration(seconds: number): string {
  const whole = Math.round(seconds);
  if (whole < 120) return `${whole} s`;
  if (whole < 7200) return `${Math.floor(whole / 60)} min`;
  return whole < 172_800 ? `${Math.floor(whole / 3600)} h` : `${figure(Math.floor(whole / 86_400))} days`;
}

export const plural = (count: number, noun: string) => `${figure(count)} ${noun}${count === 1 ? '' : 's'}`;

/** `on_demand` becomes "On demand". */
export const words = (code: string) => code.replace(/[_-]/g, ' ').replace(/^./, (first) => first.toUpperCase());
