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

  /** The close of the last period with an event. With no events, accounts' and subscriptions' first periods stand in. */
  lastClose(config: Config, pipeline: Pipeline): number {
    const { latest } = this;
    for (const name of latest.size === 0 ? Object.keys(config.accounts ?? {}) : []) {
      const { held, firstActivity } = pipeline.termsOf(name);
      const starts = [firstActivity, ...held.map(({ term }) => term.start)].filter((start) => start < NEVER);
      if (starts.length) latest.set(name, { time: Math.max(...starts) });
    }
    let end = 0;
    for (const [name, { time }] of latest) end = Math.max(end, periodEnd(name, time, config, pipeline));
    return end && end + Math.max(config.closeDelaySeconds, config.settleDelaySeconds);
  }
}

/** An account's last period ends with it. What comes after that is invoiced with a later period. */
function periodEnd(account: string, time: number, { timeZone }: Config, pipeline: Pipeline): number {
  try {
    const { calendar, end } = pipeline.termsOf(account);
    const period = calendar.periodAt(time);
    if (time < end) return Math.min(period.end, end);
    return period.start < end ? calendar.periodAt(period.end).end : period.end;
  } catch {
    // Every event of it was rejected, so it was never opened.
    return Calendar.of(timeZone).periodAt(time).end;
  }
}
