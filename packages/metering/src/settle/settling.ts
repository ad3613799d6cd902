import { NEVER, keepDimensions, type Dimensions } from '@meterline/contracts';
import type { Settling } from '../measures/index.ts';
import { afterEndNotice } from '../notices.ts';
import { UsageSet } from '../usage/usage-set.ts';
import { Tally } from './tally.ts';

type Given = Pick<Settling, 'hour' | 'period' | 'terms' | 'again' | 'startsStretch' | 'document'>;

export function newSettling(
  { hour, period, terms, again, startsStretch, document }: Given,
  withRecords: boolean,
): Settling {
  let known: Map<string, Dimensions> | undefined;
  const declared = (sku: string, dimensions: Dimensions) => {
    if (!dimensions) return '';
    let kept = (known ??= new Map()).get(dimensions + sku);
    if (kept === undefined)
      known.set(dimensions + sku, (kept = keepDimensions(dimensions, terms.skuIn(sku, period)?.dimensions)));
    return kept;
  };
  const records = withRecords ? [] : undefined;
  return {
    hour,
    period,
    terms,
    again,
    startsStretch,
    document,
    declared,
    records,
    tally: new Tally(),
    rounded: [],
    outdated: [],
    notices: [],
  };
}

/** The usage before the account's end. The rest stays stored, in case the end is moved, and is warned of. */
export function beforeEnd({ terms, notices }: Settling, all: UsageSet): UsageSet {
  const after = { start: terms.end, end: NEVER };
  const skus = new Set<string>();
  for (const timeline of all.allTimelines()) {
    if (timeline.within(after).some(({ tail, quantity }) => !tail && quantity !== '0')) skus.add(timeline.sku);
  }
  for (const series of all.allSeries()) if (series.startFrom(terms.end) < NEVER) skus.add(series.sku);
  for (const sku of [...skus].sort()) notices.push(afterEndNotice(sku, terms.calendar.format(terms.end)));
  const usage = new UsageSet();
  usage.merge(all, { start: 0, end: terms.end });
  return usage;
}
