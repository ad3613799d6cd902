import { Calendar, parseInstant } from '@meterline/calendar';
import {
  NEVER,
  Rejection,
  decodeEvent,
  own,
  quote,
  readConfig,
  rejectedEvent,
  type Config,
  type InputEvent,
  type Origin,
  type OutputEvent,
} from '@meterline/contracts';
import { Pipeline, type PipelineOptions } from './pipeline.ts';

/** A valid event, with what a rejection would have to say about it. */
export interface Arrival {
  event: InputEvent;
  origin: Origin;
  original: string;
}

export interface ReplayOptions extends PipelineOptions {
  /** In seconds. By default, the close of the last period with an event. */
  until?: number | undefined;
  onProgress?(clock: number, first: number, until: number): void;
}

const arrivalTime = ({ event }: Arrival) => event.recordedTime ?? event.time;
const isPayment = ({ event }: Arrival) => event.kind === 'payment';

/** With no events, the subscriptions' first periods stand in for them. */
function lastClose(config: Config, pipeline: Pipeline, arrivals: readonly Arrival[]): number {
  const latest = new Map<string, number>();
  for (const arrival of arrivals) {
    const { event } = arrival;
    const last = Math.max(arrivalTime(arrival), event.kind === 'interval' ? event.end - 1 : 0, event.time);
    if (last > (latest.get(event.account) ?? 0)) latest.set(event.account, last);
  }
  if (arrivals.length === 0) {
    for (const name of Object.keys(config.accounts)) {
      const starts = pipeline.termsOf(name).held.map(({ term }) => term.start);
      if (starts.length) latest.set(name, Math.min(NEVER, Math.max(...starts)));
    }
  }
  let end = 0;
  for (const [name, last] of latest) {
    const calendar = own(config.accounts, name) ? pipeline.termsOf(name).calendar : Calendar.of(config.timeZone);
    end = Math.max(end, calendar.periodAt(last).end);
  }
  return end && end + Math.max(config.closeDelaySeconds, config.settleDelaySeconds);
}

/**
 * Runs events through a pipeline as if each had arrived at its `recordedtime`, or else its `time`.
 * `unreached` counts those that arrive after the clock has stopped. `arrivals` is sorted in place.
 */
export async function replay(
  config: Config,
  arrivals: Arrival[],
  options: ReplayOptions,
): Promise<{ pipeline: Pipeline; until: number; unreached: number }> {
  const pipeline = await Pipeline.open(options);
  await pipeline.configure(config);
  const until = options.until ?? lastClose(config, pipeline, arrivals);
  arrivals.sort((a, b) => arrivalTime(a) - arrivalTime(b));
  const first = arrivals[0] ? arrivalTime(arrivals[0]) : until;

  const accept = async (batch: Arrival[]) => {
    if (batch.length === 0) return;
    const rejected: OutputEvent[] = [];
    await pipeline.accept(
      batch.map(({ event }) => event),
      (index, rejection, partial) => {
        const arrival = batch[index] as Arrival;
        const { origin, event } = arrival;
        const original = Buffer.from(arrival.original);
        rejected.push(
          rejectedEvent({ rejection, partial, origin, original, account: event.account, time: arrivalTime(arrival) }),
        );
      },
    );
    for (const event of rejected) await options.onEvent(event);
  };

  let next = 0;
  for (let arrival = arrivals[0]; arrival && arrivalTime(arrival) <= until; arrival = arrivals[next]) {
    const time = arrivalTime(arrival);
    const batch: Arrival[] = [];
    for (; arrival && arrivalTime(arrival) === time; arrival = arrivals[++next]) batch.push(arrival);
    // A payment made at the very second that something falls due is in time for it.
    if (batch.some(isPayment)) await pipeline.tick(time - 1);
    await accept(batch.filter(isPayment));
    await pipeline.tick(time);
    await accept(batch.filter((one) => !isPayment(one)));
    options.onProgress?.(time, first, until);
  }
  await pipeline.tick(until);
  return { pipeline, until, unreached: arrivals.length - next };
}

export interface BillOptions {
  /** A configuration document, as its YAML or JSON would parse. */
  config: unknown;
  /** CloudEvents, as objects or as JSON text. */
  events: Iterable<object | string>;
  /** An RFC 3339 time. By default, the close of the last period with an event. */
  until?: string;
  /** Whether the result includes `period.settled` events. */
  withRecords?: boolean;
}

/** Bills events in one process, and returns the events out. Throws a `ConfigError` for an invalid configuration. */
export async function bill({ config, events, until, withRecords = false }: BillOptions): Promise<OutputEvent[]> {
  const end = until === undefined ? undefined : parseInstant(until);
  if (until !== undefined && end === undefined) throw new RangeError(`until is ${quote(until)}, not an RFC 3339 time`);
  const outputs: OutputEvent[] = [];
  const arrivals: Arrival[] = [];
  for (const [index, event] of [...events].entries()) {
    const original = typeof event === 'string' ? event : JSON.stringify(event);
    const origin = { file: 'events', line: index + 1 };
    try {
      arrivals.push({ event: decodeEvent(original), origin, original });
    } catch (rejection) {
      if (!(rejection instanceof Rejection)) throw rejection;
      outputs.push(rejectedEvent({ rejection, origin, original: Buffer.from(original), time: 0 }));
    }
  }
  await replay(readConfig(config), arrivals, { until: end, withRecords, onEvent: (event) => void outputs.push(event) });
  return outputs;
}
