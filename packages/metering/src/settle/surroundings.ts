import type { Range } from '@meterline/calendar';
import type { Workspace } from '@meterline/state';
import type { Terms } from '@meterline/terms';
import type { Head } from '../head.ts';
import type { Settling } from '../measures/index.ts';
import type { StateLog } from '../states/state-log.ts';
import type { OpenUsage } from '../usage/open-usage.ts';
import { UsageSet, usageCodec } from '../usage/usage-set.ts';
import { blockAt, hourCodec, hourField, steadyField, type HourDocument } from './documents.ts';
import { hasOpenTail, overlay } from './overlay.ts';

interface Sources {
  workspace: Workspace;
  key: string;
  head: Head;
  terms: Terms;
  open: OpenUsage;
  states: StateLog;
}

/** Adds what is stored of a range within an hour. */
export function restore(
  usage: UsageSet,
  range: Range,
  hour: HourDocument | undefined,
  steady: UsageSet | undefined,
): UsageSet {
  if (steady) usage.merge(steady, range);
  if (hour?.usage) usage.merge(new UsageSet().unpack(hour.usage), range);
  return usage;
}

/** The time before and after an hour that is being settled. A tail at its end, or a short run at an edge, depends on it. */
export class Surroundings {
  constructor(private readonly sources: Sources) {}

  /** The intervals in a range within one hour, settled or not. */
  async usageIn(range: Range): Promise<UsageSet> {
    const { calendar } = this.sources.terms;
    const usage = new UsageSet();
    usage.merge(this.sources.open.usage, range);
    const { start } = calendar.hourAt(range.start);
    if (start >= this.sources.head.settledThrough) return usage;
    const [stored, steady] = await Promise.all([
      this.sources.workspace.load(this.sources.key, hourField(start), hourCodec),
      this.sources.workspace.load(this.sources.key, steadyField(blockAt(calendar, start).start), usageCodec),
    ]);
    return restore(usage, range, stored, steady);
  }

  /** `own` is the usage of the hour that is being settled, which is stored nowhere meanwhile. */
  async heldIn(range: Range, resources: Iterable<string>, { hour, declared }: Settling, own: UsageSet) {
    const pending = range.start < hour.end ? [] : this.sources.open.statesBefore(range.end);
    const [states, usage] = await Promise.all([this.sources.states.peek(range, pending), this.usageIn(range)]);
    let next: UsageSet | undefined;
    if (hasOpenTail(usage, range))
      next = range.end === hour.start ? own : await this.usageIn({ start: range.end, end: range.end + 1 });
    return overlay(range, { ...states, usage, next, declared }, resources).bySku;
  }
}
