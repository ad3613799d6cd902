import { parseInstant } from '@meterline/calendar';
import {
  Rejection,
  decodeEvent,
  mappedTypes,
  quote,
  readConfig,
  rejectedEvent,
  type OutputEvent,
} from '@meterline/contracts';
import { replay, type Arrival } from './replay.ts';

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
  const checked = readConfig(config);
  const mapped = mappedTypes(checked.skus);
  const outputs: OutputEvent[] = [];
  const arrivals: Arrival[] = [];
  for (const [index, event] of [...events].entries()) {
    const original = typeof event === 'string' ? event : JSON.stringify(event);
    const origin = { file: 'events', line: index + 1 };
    try {
      arrivals.push({ event: decodeEvent(original, mapped), origin, original });
    } catch (rejection) {
      if (!(rejection instanceof Rejection)) throw rejection;
      outputs.push(rejectedEvent({ rejection, origin, original: Buffer.from(original), time: 0 }));
    }
  }
  await replay(checked, arrivals, { until: end, withRecords, onEvent: (event) => void outputs.push(event) });
  return outputs;
}
