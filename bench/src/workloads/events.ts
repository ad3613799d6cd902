import { isDelayed, isDuplicated, isoTime, ownersOf, quantityAt, random, type Workload } from './workload.ts';

export interface UsageEvent {
  specversion: '1.0';
  id: string;
  source: string;
  type: 'usage.interval' | 'usage.count';
  subject: string;
  time: string;
  data: { resource: string; sku: string; quantity: string; end?: string };
}

const MAX_DELAY_STEPS = 30;
const BYTES = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));
const hex = (bits: number) =>
  `${BYTES[bits >>> 24]}${BYTES[(bits >>> 16) & 255]}${BYTES[(bits >>> 8) & 255]}${BYTES[bits & 255]}`;

/** As long and as unordered as a UUID. For one resource, `random` gives each time a different value. */
export const countId = (resource: number, time: number) =>
  hex(random(resource, time, 5)) + hex(random(resource, time, 6)) + hex(random(resource, time, 7)) + hex(resource);

/** The events in the order of their arrival, one step at a time. Repeats and stragglers come up to 30 steps late. */
export function* arrivals(workload: Workload): Generator<UsageEvent[]> {
  const { stepSeconds } = workload;
  const owners = ownersOf(workload);
  const isCount = workload.name === 'c';
  const later: UsageEvent[][] = Array.from({ length: MAX_DELAY_STEPS }, () => []);
  for (let at = workload.start; at < workload.end; at += stepSeconds) {
    const [time, end] = [isoTime(at), isoTime(at + stepSeconds)];
    const due = later.shift() ?? [];
    later.push([]);
    owners.forEach(({ account, resource }, number) => {
      const quantity = String(quantityAt(workload, number, at));
      const event: UsageEvent = {
        specversion: '1.0',
        id: isCount ? countId(number, at) : `${resource}-${at}`,
        source: 'bench',
        type: isCount ? 'usage.count' : 'usage.interval',
        subject: account,
        time,
        data: isCount ? { resource, sku: 'calls', quantity } : { resource, sku: 'cpu', quantity, end },
      };
      const straggling = later[1 + (random(number, at, 4) % (MAX_DELAY_STEPS - 1))];
      (isDelayed(number, at) ? straggling : due)?.push(event);
      if (isDuplicated(number, at)) straggling?.push(event);
    });
    yield due;
  }
  yield later.flat();
}

/** What JSON.stringify gives, sooner: nothing here needs escaping. */
export function toJson({ id, source, type, subject, time, data }: UsageEvent): string {
  const end = data.end ? `,"end":"${data.end}"` : '';
  return `{"specversion":"1.0","id":"${id}","source":"${source}","type":"${type}","subject":"${subject}","time":"${time}","data":{"resource":"${data.resource}","sku":"${data.sku}","quantity":"${data.quantity}"${end}}}`;
}
