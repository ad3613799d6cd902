// What `max`, `unique` and `percentile` share. Each rate has a figure of its own, and an hour adds what it raises it by.
import { freeLevelNotice } from '../notices.ts';
import type { ByMeter } from '../settle/documents.ts';
import type { HourMeter } from './hour-meter.ts';

export const meterName = (sku: string, rate: string) => (rate ? `${sku}\udc00${rate}` : sku);

export const skuOfMeter = (name: string) => name.split('\udc00', 1)[0] as string;

/** The entries of one SKU, by rate. */
export function byRate<T>(all: ByMeter<T>, sku: string): Map<string, T> {
  const own = [...all].filter(([name]) => skuOfMeter(name) === sku);
  return new Map(own.map(([name, value]) => [name.slice(sku.length + 1), value]));
}

/** A level is paid for when it is reached, so one that was reached during a free trial stays free for the period. */
export function warnOfFreeLevel({ settling, sku, measure, pieces }: HourMeter): void {
  const { terms, period, document, notices } = settling;
  const now = pieces.at(-1)?.name ?? 0;
  if (now <= period.start) return;
  const staysFree = document.tally.totals().some((total) => {
    if (total.sku !== sku || total.measure !== measure || total.pieceStart >= now) return false;
    const later = terms.pricingOf({ ...total, pieceStart: now }, period);
    return terms.pricingOf(total, period)?.price === '0' && later !== undefined && later.price !== '0';
  });
  if (staysFree) notices.push(freeLevelNotice(sku, measure));
}
