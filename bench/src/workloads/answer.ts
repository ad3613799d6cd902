import type { SettledEvent } from '@meterline/contracts';
import { HOUR_SECONDS, isDuplicated, ownersOf, quantityAt, type Workload } from './workload.ts';

/** Quantity-seconds or counted units, by `account|resource|hour`. An hour is named by its start, in seconds. */
export type Totals = Map<string, bigint>;

export interface Answer {
  /** On the topic, repeats included. */
  events: number;
  once: Totals;
  /** What a job with no deduplication comes to. */
  withRepeats: Totals;
}

const add = (totals: Totals, key: string, units: bigint) => totals.set(key, (totals.get(key) ?? 0n) + units);

/** Worked out from the workload's definition, without its events or any of the product's code. */
export function knownAnswer(workload: Workload): Answer {
  const { start, end, stepSeconds } = workload;
  const answer: Answer = { events: 0, once: new Map(), withRepeats: new Map() };
  ownersOf(workload).forEach(({ account, resource, offsetSeconds }, number) => {
    for (let hour = start - ((start + offsetSeconds) % HOUR_SECONDS); hour < end; hour += HOUR_SECONDS) {
      let [once, again] = [0n, 0n];
      for (let at = Math.max(start, hour); at < Math.min(end, hour + HOUR_SECONDS); at += stepSeconds) {
        const units = BigInt(quantityAt(workload, number, at) * (workload.name === 'c' ? 1 : stepSeconds));
        const repeated = isDuplicated(number, at);
        once += units;
        if (repeated) again += units;
        answer.events += repeated ? 2 : 1;
      }
      add(answer.once, `${account}|${resource}|${hour}`, once);
      add(answer.withRepeats, `${account}|${resource}|${hour}`, once + again);
    }
  });
  return answer;
}

/** An outbox may publish an event twice, so each id counts once. */
export function settledTotals(events: readonly SettledEvent[]): Totals {
  const totals: Totals = new Map();
  for (const { subject, data } of new Map(events.map((event) => [event.id, event])).values()) {
    const hour = Date.parse(data.start) / 1000;
    for (const { resource, amount } of data.records) add(totals, `${subject}|${resource}|${hour}`, BigInt(amount ?? 0));
  }
  return totals;
}

export function checkTotals(who: string, actual: Totals, expected: Totals): void {
  const keys = new Set([...expected.keys(), ...actual.keys()]);
  const wrong = [...keys].filter((key) => actual.get(key) !== expected.get(key));
  const [first] = wrong;
  if (first === undefined) return;
  throw new Error(
    `${who} has ${wrong.length} of ${keys.size} totals wrong: ${first} is ${actual.get(first)}, not ${expected.get(first)}`,
  );
}
