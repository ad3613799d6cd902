import fc from 'fast-check';
import { DAY, periodAt } from '../model/clock.ts';
import type { Event, Scenario } from '../model/scenario.ts';
import {
  COUNTED,
  accounts,
  array,
  catalogs,
  integer,
  maybe,
  money,
  oneOf,
  quantity,
  record,
  stages,
  subscriptions,
  tuple,
  upTo,
  type Stage,
} from './configs.ts';

function events(stage: Stage): fc.Arbitrary<Event[]> {
  const resource = oneOf('a', 'a', 'b', 'c');
  const held = fc.oneof(quantity, quantity, fc.constant('0'));
  const grains = integer({ min: 1, max: 100 }).map((count) => count * stage.grainSeconds);
  const of = (kind: string, fields: object) => record({ kind: fc.constant(kind), time: stage.time, grains, ...fields });
  const one = fc.oneof(
    of('interval', {
      resource,
      sku: oneOf('vm', 'vm', 'disk', 'peak'),
      quantity: held,
      state: oneOf('running', 'running', 'stopped'),
      revision: oneOf(0, 0, 1, 2),
    }),
    of('state', {
      resource,
      state: oneOf('running', 'running', 'running', 'stopped', 'stopped', 'deleted'),
      millis: oneOf(0, 0, 50, 500),
      items: maybe(record({ vm: held, disk: held, peak: held }, { requiredKeys: ['vm'] }), 4),
    }),
    of('count', { resource, sku: oneOf(...COUNTED), quantity, key: oneOf('ann', 'bob', 'cy') }),
    of('payment', { amount: money }),
  );
  const delay = fc.oneof(
    oneOf(0, 0, 900, 3600, 3 * DAY, 40 * DAY),
    upTo(5000).map((count) => count * 900),
  );
  return array(tuple(one, array(delay, { minLength: 1, maxLength: 2 })), { maxLength: 24, size: 'max' }).map(
    (drawn) => {
      const moments = new Set<string>();
      return drawn.flatMap(([{ grains: length, ...fields }, delays], index) => {
        const event = { id: `e${index}`, ...fields } as Event;
        if (event.kind === 'interval') event.end = event.time + length;
        if (event.kind === 'state') {
          // The model has no rule for two states of one moment and kind.
          const moment = `${event.resource} ${event.time} ${event.millis} ${event.state}`;
          if (moments.has(moment)) return [];
          moments.add(moment);
          if (event.state === 'deleted') delete event.items;
          else event.expires = event.time + length;
        }
        return delays.map((seconds) => ({ ...event, arrival: event.time + seconds }));
      });
    },
  );
}

/** Every event has arrived, and its invoice is out, by `until`. A payment opens the account before any usage. */
export function scenariosOn(stage: Stage): fc.Arbitrary<Scenario> {
  const { start, grainSeconds } = stage;
  const opening: Event = { id: 'opening', kind: 'payment', time: start, arrival: start, amount: '5' };
  return record({ catalog: catalogs(stage), account: accounts(stage), drawn: events(stage) }).map(
    ({ catalog, account, drawn }) => {
      const last = Math.max(start + 70 * DAY, ...drawn.map(({ arrival }) => arrival + 2 * DAY));
      const until = periodAt(account, last).end + 2 * DAY;
      return JSON.parse(
        JSON.stringify({ catalog, account, events: [opening, ...drawn], grainSeconds, until }),
      ) as Scenario;
    },
  );
}

export const scenarios = stages.chain(scenariosOn);

export const onTime = (scenario: Scenario): Scenario => ({
  ...scenario,
  events: scenario.events.map((event) => ({ ...event, arrival: event.time })),
});

/** No event of a scenario is late enough to meet this horizon. */
export function patient<One extends Pick<Scenario, 'catalog'>>(one: One): One {
  return { ...one, catalog: { ...one.catalog, acceptLateDays: 400 } };
}

/** With edits of the prices and subscriptions, which reach back as far as the horizon lets them. */
export const edited = stages.chain((stage) =>
  record({
    scenario: scenariosOn(stage),
    drawn: array(record({ time: stage.time, other: catalogs(stage), held: subscriptions(stage), keep: fc.boolean() }), {
      minLength: 1,
      maxLength: 2,
    }),
  }).map(({ scenario, drawn }) => ({
    scenario,
    edits: drawn
      .sort((a, b) => a.time - b.time)
      .map(({ time, other, held, keep }) => ({
        time,
        catalog: { ...scenario.catalog, skus: keep ? scenario.catalog.skus : other.skus },
        account: { ...scenario.account, subscriptions: held },
      })),
  })),
);
