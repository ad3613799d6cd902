// `minimumSeconds`: a run is padded in the hour of its last second, wherever it began.
import type { Range } from '@meterline/calendar';
import type { Settling } from '../measures/hour-meter.ts';
import type { Span } from '../usage/timeline.ts';
import type { Group } from './overlay.ts';

export interface ShortRun {
  sku: string;
  resource: string;
  start: number;
  last: Span;
  lackingSeconds: number;
}

/** What some resources held in a range next to the hour, which lies within one hour itself. */
export type HeldIn = (range: Range, resources: Iterable<string>) => Promise<Map<string, Group[]>>;

/** Time that a revision refunded is still part of its run. */
function runsOf({ spans, withRefunds = spans }: Group): { start: number; last: Span }[] {
  const runs: { start: number; last: Span }[] = [];
  for (const span of withRefunds) {
    if (span.stopped) continue;
    const run = runs.at(-1);
    if (run?.last.end === span.start) run.last = span;
    else runs.push({ start: span.start, last: span });
  }
  return runs;
}

const nameOf = (sku: string, resource: string) => `${sku}\udc00${resource}`;

/** Where a resource of `runs` is running at the end of a range, gives the start of that run within the range. */
async function runningAtEnd(heldIn: HeldIn, range: Range, runs: readonly ShortRun[]): Promise<Map<string, number>> {
  const starts = new Map<string, number>();
  for (const [sku, groups] of await heldIn(range, new Set(runs.map(({ resource }) => resource)))) {
    for (const group of groups) {
      const run = runsOf(group).at(-1);
      if (run?.last.end === range.end)
        for (const resource of group.resources) starts.set(nameOf(sku, resource), run.start);
    }
  }
  return starts;
}

function shortWithinHour({ terms, period }: Settling, held: Map<string, Group[]>): ShortRun[] {
  return [...held].flatMap(([sku, groups]) => {
    const { measure, minimumSeconds } = terms.skuIn(sku, period) ?? {};
    if (measure !== 'time' || !minimumSeconds) return [];
    return groups.flatMap((group) =>
      runsOf(group).flatMap(({ start, last }) => {
        const lackingSeconds = minimumSeconds - (last.end - start);
        if (lackingSeconds <= 0 || last.quantity === '0') return [];
        return group.resources.map((resource) => ({ sku, resource, start, last, lackingSeconds }));
      }),
    );
  });
}

/** The runs that end in the hour and are too short. `provisional` is set if the second after the hour had a say. */
export async function findShortRuns(settling: Settling, held: Map<string, Group[]>, heldIn: HeldIn) {
  const { hour, terms } = settling;
  let runs = shortWithinHour(settling, held);
  const open = hour.end < terms.end ? runs.filter(({ last }) => last.end === hour.end) : [];
  if (open.length) {
    const goOn = await runningAtEnd(heldIn, { start: hour.end, end: hour.end + 1 }, open);
    runs = runs.filter(({ sku, resource, last }) => last.end < hour.end || !goOn.has(nameOf(sku, resource)));
  }
  for (let edge = hour.start; ;) {
    const older = runs.filter(({ start, lackingSeconds }) => start === edge && lackingSeconds > 0);
    if (older.length === 0) break;
    const before = terms.calendar.hourAt(edge - 1);
    const starts = await runningAtEnd(heldIn, before, older);
    for (const run of older) {
      run.start = starts.get(nameOf(run.sku, run.resource)) ?? edge;
      run.lackingSeconds -= edge - run.start;
    }
    edge = before.start;
  }
  return { shortRuns: runs.filter(({ lackingSeconds }) => lackingSeconds > 0), provisional: open.length > 0 };
}
