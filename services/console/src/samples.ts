// The server reports only where the pipeline stands now, so the charts are made of what this tab has seen.
import type { PartitionHealth, PipelineStatus } from '@meterline/contracts/responses';

export interface Sample {
  readAt: string;
  /** Events that were accepted, repeated or rejected, since the start of the log. */
  handled: number;
  /** Over the last few samples, since workers commit in batches. Null for the first. */
  perSecond: number | null;
  lagRecords: Record<PartitionHealth['worker'], number>;
}

const SAMPLES_KEPT = 300;
const SAMPLES_AVERAGED = 3;
/** Samples are drawn evenly spaced, so a longer pause starts the charts again. */
const LONGEST_PAUSE_MS = 30_000;

const msBetween = (from: { readAt: string }, to: { readAt: string }) => Date.parse(to.readAt) - Date.parse(from.readAt);

export function withSample(samples: readonly Sample[], status: PipelineStatus): readonly Sample[] {
  const { readAt, totals, partitions } = status;
  const handled = totals.accepted + totals.duplicate + totals.rejected;
  const last = samples.at(-1);
  if (last && msBetween(last, status) <= 0) return samples;
  const kept =
    last && msBetween(last, status) <= LONGEST_PAUSE_MS && handled >= last.handled
      ? samples.slice(1 - SAMPLES_KEPT)
      : [];
  const [since] = kept.slice(-SAMPLES_AVERAGED);
  const perSecond = since ? Math.round((10_000 * (handled - since.handled)) / msBetween(since, status)) / 10 : null;
  const lagRecords = { windowing: 0, 'month-close': 0 };
  for (const one of partitions) lagRecords[one.worker] += one.lagRecords;
  return [...kept, { readAt, handled, perSecond, lagRecords }];
}
