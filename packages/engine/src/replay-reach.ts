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
      const { subscriptionVersions, firstActivity } = pipeline.termsOf(name);
      const starts = [firstActivity, ...subscriptionVersions.map(({ term }) => term.start)].filter(
        (start) => start < NEVER,
      );
      if (starts.length) latest.set(name, { time: Math.max(...starts) });
    }
    let close = 0;
    for (const [name, { time }] of latest) close = Math.max(close, closeAfter(name, time, config, pipeline));
    return close;
  }
}

/** An account's last period ends with it. What comes after that is invoiced with a later period. */
function closeAfter(account: string, time: number, config: Config, pipeline: Pipeline): number {
  try {
    const terms = pipeline.termsOf(account);
    const period = terms.calendar.periodAt(time);
    return terms.closeOf(time >= terms.end && period.start < terms.end ? terms.calendar.periodAt(period.end) : period);
  } catch {
    // Every event of it was rejected, so it was never opened.
    const { timeZone, closeDelaySeconds, settleDelaySeconds } = config;
    return Calendar.of(timeZone).periodAt(time).end + Math.max(closeDelaySeconds, settleDelaySeconds);
  }
}
