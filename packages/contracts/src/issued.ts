import { createHash } from 'node:crypto';
import { secondsOf } from '@meterline/calendar';
import { totalOf } from '@meterline/money';
import type { InvoiceLine } from './events-out.ts';

const PRINTABLE_NAME = /^[\w.-]{1,40}$/;
const DIGEST_DIGITS = 24;

/** Each account is a series of its own. A name that is long, or would not survive a bank transfer, gives its digest. */
export function referenceOf(series: 'INV' | 'CN', account: string, number: number): string {
  const digest = () => `+${createHash('sha256').update(account).digest('hex').slice(0, DIGEST_DIGITS)}`;
  return `${series}-${PRINTABLE_NAME.test(account) ? account : digest()}-${String(number).padStart(6, '0')}`;
}

/** It rises with each release that changes a billing rule. */
export const RULES_VERSION = 3;

/** The middle of a period names it, even if newer zone data has moved its ends. */
export const middleOf = (from: string, to: string) => Math.floor((secondsOf(from) + secondsOf(to)) / 2);

export function invoiceTotals(lines: readonly InvoiceLine[], digits: number) {
  const total = totalOf(lines);
  const tax = totalOf(lines.filter(({ type }) => type === 'tax'));
  return { subtotal: total.minus(tax).toFixed(digits), tax: tax.toFixed(digits), total: total.toFixed(digits) };
}

/** The meters of the lines' own period, without those of corrections. */
export const usageMeters = (lines: readonly InvoiceLine[]) =>
  lines.flatMap(({ type, meters }) => (type === 'usage_fee' ? meters : []));
