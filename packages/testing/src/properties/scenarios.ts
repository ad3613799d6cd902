import fc from 'fast-check';
import { DAY, periodAt } from '../model/clock.ts';
import type { Catalog, Event, Scenario } from '../model/scenario.ts';
import { accounts, catalogs } from './configs.ts';
import { events } from './events.ts';
import { SKUS, array, closeUps, money, oneOf, record, size, stages, tuple, type Stage } from './stages.ts';
import { subscriptions } from './subscriptions.ts';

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

/** The model has no rule for how a credit note limits what a license gives back, so the two are kept apart. */
function modelled(scenario: Scenario): Scenario {
  const { end, subscriptions: held } = scenario.account;
  const givesBack = Object.values(held).some((one) => one.type === 'license' && (end ?? one.changes?.length));
  return givesBack ? without(scenario, 'credit') : scenario;
}

export const scenarios = stages.chain(scenariosOn).map(modelled);
export const crowded = closeUps.chain(scenariosOn);

export const prepaid = <One extends Pick<Scenario, 'account'>>(one: One): One => ({
  ...one,
  account: { ...one.account, payment: 'balance' },
});

function withAlerts(stage: Stage): fc.Arbitrary<Scenario> {
  const spend = record({ spend: fc.oneof(size, money) });
  const used = record({ sku: stage.among(SKUS), used: size });
  const balance = record({ balance: oneOf('0', '4.5', '20') });
  return tuple(scenariosOn(stage), record({ spend, used, balance })).map(([scenario, alerts]) => {
    const { balance: _, ...others } = alerts;
    const { account } = scenario;
    return { ...scenario, account: { ...account, alerts: account.payment === 'balance' ? alerts : others } };
  });
}

export const watched = stages.chain(withAlerts).map(modelled);

export const onTime = (scenario: Scenario): Scenario => ({
  ...scenario,
  events: scenario.events.map((event) => ({ ...event, arrival: event.time })),
});

export const without = (scenario: Scenario, ...kinds: Event['kind'][]): Scenario => ({
  ...scenario,
  events: scenario.events.filter(({ kind }) => !kinds.includes(kind)),
});

/** No event of a scenario is late enough to meet this horizon. */
export function patient<One extends Pick<Scenario, 'catalog'>>(one: One): One {
  return { ...one, catalog: { ...one.catalog, acceptLateDays: 400 } };
}

/** `each` is applied to an event when it arrives, so an edit of it reaches no usage before it. */
function repriced({ skus }: Catalog, other: Catalog): Catalog['skus'] {
  const entries = Object.entries(other.skus).map(([name, sku]) => [name, { ...sku, each: skus[name]?.each }]);
  return JSON.parse(JSON.stringify(Object.fromEntries(entries))) as Catalog['skus'];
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
        catalog: { ...scenario.catalog, skus: keep ? scenario.catalog.skus : repriced(scenario.catalog, other) },
        account: { ...scenario.account, subscriptions: held },
      })),
  })),
);
