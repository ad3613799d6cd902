// What random scenarios are drawn from. Usage gathers around the instants where something else changes, since that is
// where faults are.
import fc from 'fast-check';
import { dateAt, dayStart, periodAt, plusDays, plusMonths } from '../model/clock.ts';

export const { constantFrom: oneOf, integer, record, array, tuple } = fc;
export const maybe = <Value>(value: fc.Arbitrary<Value>, freq = 2) => fc.option(value, { nil: undefined, freq });
export const upTo = (max: number) => integer({ min: 0, max });

/** Each with the day of a clock change, if it has any. */
export const ZONES: [timeZone: string, day: string][] = [
  ['UTC', '2026-02-28'],
  ['Asia/Shanghai', '2028-02-29'],
  ['Asia/Kathmandu', '2026-01-31'],
  ['America/New_York', '2026-03-08'],
  ['America/New_York', '2026-11-01'],
  ['Australia/Lord_Howe', '2026-04-05'],
  ['Australia/Lord_Howe', '2026-10-04'],
  ['America/Asuncion', '2023-10-01'],
  ['America/Havana', '2026-11-01'],
  ['America/Santiago', '2026-04-05'],
  ['America/St_Johns', '2026-03-08'],
  ['Pacific/Kiritimati', '2026-12-31'],
];

export const TIMED = ['vm', 'disk'];
export const COUNTED = ['calls', 'peak', 'users', 'net'];
export const SKUS = [...TIMED, ...COUNTED, 'jobs'];
export const price = oneOf('0', '0.0000001234', '0.07', '1', '3.335', '36', '1234.5');
export const quantity = oneOf('1', '2', '0.25', '7', '33.3', '1000');
export const size = oneOf('0.001', '0.02', '1', '5', '50');
export const money = oneOf('1', '10', '75', '400', '30000');

/** What a scenario's configuration and events are drawn from. */
export interface Stage {
  timeZone: string;
  billingDay: number;
  grainSeconds: number;
  /** The SKUs that have flat prices only, as a savings plan needs. */
  flat: string[];
  /** A close-up has one SKU and one or two types of subscription, around one midnight, so that rare rules meet. */
  closeUp: { sku: string; themes: number[] } | undefined;
  /** One of some SKUs. */
  among(skus: readonly string[]): fc.Arbitrary<string>;
  start: number;
  date: fc.Arbitrary<string>;
  time: fc.Arbitrary<number>;
  /** In seconds. */
  length: fc.Arbitrary<number>;
}

function stagesOf(closeUps: fc.Arbitrary<Stage['closeUp']>): fc.Arbitrary<Stage> {
  return record({
    zone: oneOf<[string, string]>(...ZONES),
    billingDay: fc.oneof(oneOf(1, 31, 30, 29), integer({ min: 1, max: 31 })),
    grainSeconds: oneOf(1, 1, 60, 900),
    flat: oneOf<string[]>([], [], [], ['vm', 'disk', 'calls']),
    closeUp: closeUps,
    days: array(integer({ min: -25, max: 35 }), { minLength: 2, maxLength: 2 }),
  }).map(({ zone: [timeZone, day], days, ...drawn }) => {
    const { billingDay, grainSeconds, closeUp } = drawn;
    const midnight = (date: string) => dayStart(timeZone, date);
    const { start, end } = periodAt({ timeZone, billingDay }, midnight(day));
    const others = [dateAt(timeZone, start), dateAt(timeZone, end), ...days.map((offset) => plusDays(day, offset))];
    const dates = closeUp ? [day] : [day, ...others];
    const hours = closeUp ? [] : [1, 2, 2.5];
    const anchors = [...dates.map(midnight), ...hours.map((count) => midnight(day) + count * 3600)];
    const grains = (min: number, max: number) => integer({ min, max }).map((count) => count * grainSeconds);
    const reach = closeUp ? 8 : 60;
    return {
      ...drawn,
      timeZone,
      among: (skus) => (closeUp && skus.includes(closeUp.sku) ? oneOf(closeUp.sku) : oneOf(...skus)),
      start: midnight(plusDays(day, -33)),
      date: tuple(oneOf(...dates), oneOf(0, 0, -1)).map(([one, months]) => plusMonths(one, months)),
      time: tuple(oneOf(...anchors), grains(-reach, reach)).map(([at, offset]) => at + offset),
      length: grains(1, closeUp ? 8 : 100),
    };
  });
}

export const closeUps = stagesOf(
  record({ sku: oneOf('vm', 'vm', 'vm', 'calls', 'calls', ...SKUS), themes: tuple(upTo(99), upTo(99)) }),
);
export const stages = fc.oneof(stagesOf(fc.constant(undefined)), closeUps);
