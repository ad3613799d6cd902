import { Calendar } from '@meterline/calendar';
import { NEVER, type Config, type InputEvent } from '@meterline/contracts';
import type { Pipeline } from './pipeline.ts';

/** How far each account's events reach, which says where the clock stops if nothing else does. */
export class Reach {
  private readonly latest = new Map<string, { time: number }>();

  add(event: InputEvent, arrival: number): void {
    const time = Math.max(arrival, event.time, event.kind === 'interval' ? event.end - 1 : 0);
    const latest = this.latest.get(event.account);
    if (latest) latest.time = Math.max(latest.time, time);
    else this.latest.set(event.account, { time });
  }

  /** The close of the last period with an event. With no events, the subscriptions' first periods stand in. */
  lastClose(config: Config, pipeline: Pipeline): number {
    const { latest } = this;
    for (const name of latest.size === 0 ? Object.keys(config.accounts ?? {}) : []) {
      const starts = pipeline.termsOf(name).held.map(({ term }) => term.start);
      if (starts.length) latest.set(name, { time: Math.min(NEVER, Math.max(...starts)) });
    }
    let end = 0;
    for (const [name, { time }] of latest) end = Math.max(end, calendarOf(name, config, pipeline).periodAt(time).end);
    return end && end + Math.max(config.closeDelaySeconds, config.settleDelaySeconds);
  }
}

function calendarOf(account: string, { timeZone }: Config, pipeline: Pipeline): Calendar {
  try {
    return pipeline.termsOf(account).calendar;
  } catch {
    // Every event of it was rejected, so it was never opened.
    return Calendar.of(timeZone);
  }
}
