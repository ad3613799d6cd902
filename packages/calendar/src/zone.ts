import type { Day } from './dates.ts';
import { formatInstant } from './instants.ts';
import { offsetSource, type OffsetSource } from './offsets.ts';
import { DAY_SECONDS, HOUR_SECONDS } from './ranges.ts';

const FORMATTED_KEPT = 256;

const zones = new Map<string, Zone>();

const sinceFullHour = (wallSeconds: number) => ((wallSeconds % HOUR_SECONDS) + HOUR_SECONDS) % HOUR_SECONDS;

export function isZone(name: string): boolean {
  return zones.has(name) || offsetSource(name) !== undefined;
}

/** A wall clock. Every boundary is found from instants, so skipped and repeated times need no guess. */
export class Zone {
  /** Nearly every record of an hour starts and ends with that hour. */
  private readonly formatted = new Map<number, string>();

  private constructor(
    readonly name: string,
    private readonly runAt: OffsetSource,
  ) {}

  static named(name: string): Zone {
    let zone = zones.get(name);
    if (!zone) {
      const source = offsetSource(name);
      if (!source) throw new RangeError(`unknown time zone ${JSON.stringify(name)}`);
      zones.set(name, (zone = new Zone(name, source)));
    }
    return zone;
  }

  offsetSeconds(instant: number): number {
    return this.runAt(instant).offsetSeconds;
  }

  dayAt(instant: number): Day {
    return Math.floor((instant + this.offsetSeconds(instant)) / DAY_SECONDS);
  }

  /** The first instant at which the wall calendar has reached `day`. */
  startOfDay(day: Day): number {
    const midnight = day * DAY_SECONDS;
    for (let run = this.runAt(midnight - DAY_SECONDS); ; run = this.runAt(run.end)) {
      const first = Math.max(run.start, midnight - run.offsetSeconds);
      if (first < run.end) return first;
    }
  }

  /** The last hour boundary at or before `instant`. */
  hourStart(instant: number): number {
    const run = this.runAt(instant);
    const full = instant - sinceFullHour(instant + run.offsetSeconds);
    if (full >= run.start) return full;
    return this.startsDay(run.start) ? run.start : this.hourStart(run.start - 1);
  }

  /** The first hour boundary after `instant`. */
  hourEnd(instant: number): number {
    const run = this.runAt(instant);
    const full = instant + HOUR_SECONDS - sinceFullHour(instant + run.offsetSeconds);
    if (full < run.end) return full;
    return this.hourStart(run.end) === run.end ? run.end : this.hourEnd(run.end);
  }

  /** RFC 3339, on this wall clock. */
  format(instant: number): string {
    let text = this.formatted.get(instant);
    if (text === undefined) {
      if (this.formatted.size >= FORMATTED_KEPT) this.formatted.clear();
      this.formatted.set(instant, (text = this.spell(instant)));
    }
    return text;
  }

  private spell(instant: number): string {
    const offset = this.offsetSeconds(instant);
    if (offset === 0) return formatInstant(instant);
    const hoursAndMinutes = formatInstant(Math.abs(offset)).slice(11, 16);
    return `${formatInstant(instant + offset).slice(0, -1)}${offset < 0 ? '-' : '+'}${hoursAndMinutes}`;
  }

  private startsDay(instant: number): boolean {
    return this.startOfDay(this.dayAt(instant)) === instant;
  }
}
