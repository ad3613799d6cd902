import { hash } from 'node:crypto';
import type { Calendar, Range } from '@meterline/calendar';
import type { Workspace } from '@meterline/state';
import { hourCodec, hourField, type HourDocument, type PeriodDocument } from './documents.ts';

/** Hours with one fingerprint can share a document. An hour that stores usage has none, since its times are its own. */
export const fingerprintOf = (hour: HourDocument) =>
  hour.usage ? undefined : hash('sha1', hourCodec.encode(hour), 'base64url').slice(0, 16);

/** The documents of one period's hours. A run of hours that come to the same has one, under its first hour. */
export class HourStore {
  constructor(
    private readonly workspace: Workspace,
    private readonly key: string,
    private readonly calendar: Calendar,
    private readonly period: PeriodDocument,
  ) {}

  read(starts: readonly number[]): Promise<(HourDocument | undefined)[]> {
    const fields = starts.map((start) => hourField(this.runAt(start)?.start ?? start));
    return this.workspace.loadMany(this.key, fields, hourCodec);
  }

  /** `old` is what `read` gave for the hour. */
  write(
    start: number,
    document: HourDocument,
    old: HourDocument | undefined,
    fingerprint = fingerprintOf(document),
  ): void {
    const { period, calendar } = this;
    const hour = calendar.hourAt(start);
    const continues =
      fingerprint !== undefined && period.latest?.end === start && period.latest.fingerprint === fingerprint;
    period.latest = fingerprint === undefined ? undefined : { end: hour.end, fingerprint };
    if (old && fingerprint !== undefined && fingerprint === fingerprintOf(old)) return;
    if (old) this.leaveRun(hour, old);
    if (!continues) return this.workspace.put(this.key, hourField(start), document, hourCodec);
    if (old) this.workspace.delete(this.key, hourField(start));
    const run = this.runAt(start - 1);
    if (run) run.end = hour.end;
    else period.runs.push({ start: calendar.hourAt(start - 1).start, end: hour.end });
  }

  private runAt(instant: number) {
    return this.period.runs.findLast(({ start, end }) => start <= instant && instant < end);
  }

  private leaveRun(hour: Range, old: HourDocument): void {
    const run = this.runAt(hour.start);
    if (!run) return;
    if (hour.end < run.end) this.workspace.put(this.key, hourField(hour.end), old, hourCodec);
    const parts = [
      { start: run.start, end: hour.start },
      { start: hour.end, end: run.end },
    ].filter(({ start, end }) => this.calendar.hourAt(start).end < end);
    this.period.runs.splice(this.period.runs.indexOf(run), 1, ...parts);
  }
}
