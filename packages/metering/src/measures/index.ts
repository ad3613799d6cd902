import type { Group } from '../settle/overlay.ts';
import type { UsageSet } from '../usage/usage-set.ts';
import type { Settling } from './hour-meter.ts';
import { measureMax } from './max.ts';
import { measureSum } from './sum.ts';
import { measureTime } from './time.ts';
import { measureUnique } from './unique.ts';

export type { Settling } from './hour-meter.ts';

/** Measures all of an hour's usage. What its SKU's measure cannot take is added up as it is, and stays unpriced. */
export function measureHour(settling: Settling, held: Map<string, Group[]>, { counts }: UsageSet): void {
  for (const sku of new Set([...held.keys(), ...counts.keys(), ...settling.document.peaks.keys()])) {
    const measure = settling.terms.skuIn(sku, settling.period)?.measure;
    const groups = held.get(sku) ?? [];
    const series = [...(counts.get(sku)?.values() ?? [])];
    if (measure === 'max') {
      measureMax(settling, sku, series, groups);
      continue;
    }
    settling.document.peaks.delete(sku);
    const keyed = measure === 'unique' ? series.filter(({ key }) => key !== '') : [];
    const summed = measure === 'unique' ? series.filter(({ key }) => key === '') : series;
    if (groups.length) measureTime(settling, sku, groups);
    if (keyed.length) measureUnique(settling, sku, keyed);
    if (summed.length) measureSum(settling, sku, summed);
  }
}
