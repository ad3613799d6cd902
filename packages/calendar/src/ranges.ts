export const HOUR_SECONDS = 3600;
export const DAY_SECONDS = 86_400;

/** Half-open, in whole seconds since the epoch. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

/** It ends before it starts if the two do not meet. */
export const intersect = (a: Range, b: Range): Range => ({
  start: Math.max(a.start, b.start),
  end: Math.min(a.end, b.end),
});

export function overlapSeconds(a: Range, b: Range): number {
  return Math.max(0, Math.min(a.end, b.end) - Math.max(a.start, b.start));
}

/** The union, as ordered ranges that do not touch. */
export function mergeRanges(ranges: readonly Range[]): Range[] {
  const merged: Range[] = [];
  for (const { start, end } of ranges.toSorted((a, b) => a.start - b.start)) {
    if (end <= start) continue;
    const last = merged.at(-1);
    if (last && start <= last.end) merged[merged.length - 1] = { start: last.start, end: Math.max(last.end, end) };
    else merged.push({ start, end });
  }
  return merged;
}
