// Each test bills an account twice, with one thing changed, and needs no model. Where the rules intend an exception, the
// scenario is kept clear of it by a function that names it.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { instant, plusMonths, seconds } from '../model/clock.ts';
import { ZERO, q, total, type Q } from '../model/rational.ts';
import type { Scenario } from '../model/scenario.ts';
import { UNHURRIED, check } from './check.ts';
import { dataOf, sums } from './figures.ts';
import { logOf, run } from './log.ts';
import { onTime, scenariosOn, without } from './scenarios.ts';
import { SKUS, closeUps, money, oneOf, quantity, record, size, stages, type Stage } from './stages.ts';

/** A scenario on which `extras` are drawn too. Money events change no price, so only the one that opens it stays. */
const drawnWith = (extras: (stage: Stage) => object) =>
  fc.oneof(stages, closeUps).chain((stage) =>
    record({
      scenario: scenariosOn(stage).map((one) => onTime(without(one, 'refund', 'charge', 'credit'))),
      ...extras(stage),
    }),
  );

const invoicesOf = async (scenario: Scenario) => dataOf((await run(logOf(scenario))).events, 'invoice.issued');
const totalsOf = (invoices) => sums(invoices.map(({ periodEnd, total: amount }) => [periodEnd, q(amount)]));
const minorUnitOf = (invoices) => q({ JPY: '1', KWD: '0.001' }[invoices[0].currency] ?? '0.01');

const figuresOf = (invoices, figure) =>
  sums(
    invoices.flatMap(({ periodEnd, lines }) =>
      lines.flatMap(({ meters }) => meters.map((meter) => [`${periodEnd} ${meter.sku}`, q(meter[figure])])),
    ),
    8,
  );

/** The entries in which `figures` exceed `others` by more than `slack`. */
const above = (figures, others, slack: Q = ZERO) =>
  Object.keys({ ...figures, ...others })
    .filter((key) => q(figures[key] ?? 0).above(total([q(others[key] ?? 0), slack])))
    .map((key) => `${key}: ${figures[key]} for ${others[key]}`);
const apart = (figures, others, slack: Q) => [...above(figures, others, slack), ...above(others, figures, slack)];

const withAccount = (scenario, more) => ({ ...scenario, account: { ...scenario.account, ...more } });

const withAdded = (scenario, added) =>
  withAccount(scenario, { subscriptions: { ...scenario.account.subscriptions, ...added } });

/** `change` gives what becomes of each subscription, or undefined to drop it. */
function withSubscriptions(scenario, change) {
  const changed = Object.entries(scenario.account.subscriptions).map(([name, one]) => [name, change(one)]);
  return withAccount(scenario, { subscriptions: Object.fromEntries(changed.filter(([, one]) => one)) });
}

/** `change` is given each price list of the catalog and the account, and each of its changes, with its SKU. */
function withPrices(scenario, change) {
  const lists = (bySku) =>
    Object.fromEntries(
      Object.entries(bySku).map(([sku, list]) => [
        sku,
        { ...change(list, sku), changes: list.changes?.map((one) => change(one, sku)) },
      ]),
    );
  const { catalog, account } = scenario;
  const plans = Object.entries(catalog.plans).map(([name, plan]) => [name, { ...plan, prices: lists(plan.prices) }]);
  const priced = { ...scenario, catalog: { ...catalog, skus: lists(catalog.skus), plans: Object.fromEntries(plans) } };
  return withAccount(priced, { prices: lists(account.prices) });
}

const flattened = ({ tiers, package: packaged, ...rest }) => {
  const price = rest.price ?? tiers?.steps[0].price ?? packaged?.price;
  return { ...rest, price, rates: rest.rates?.map(flattened) };
};

/** Exception: under tiers or packages, what a unit costs depends on how many others are billed. */
const withFlatPrices = (scenario) => withPrices(scenario, flattened);

/** Exception: a true-up arises evenly, so it can lie in the term of a surcharge, or outside a credit's, where usage did not. */
function withoutTrueUpsInTerms(scenario) {
  const types = Object.values(scenario.account.subscriptions).map(({ type }) => type);
  const meet = types.includes('surcharge') || types.includes('credit');
  return withSubscriptions(scenario, (one) => (meet && one.type === 'minimum' ? undefined : one));
}

test('a change to an identical plan changes no bill', UNHURRIED, () =>
  check(
    drawnWith((stage) => ({ time: stage.time })),
    25,
    async ({ scenario, time }) => {
      const { catalog, account } = scenario;
      const { changes = [] } = account;
      const earlier = changes.filter(({ from }) => seconds(from) < time);
      const later = changes.filter(({ from }) => seconds(from) > time);
      const current = changes.findLast(({ from }) => seconds(from) <= time) ?? account;
      const twin = catalog.plans[current.plan] ?? { prices: {} };
      const moved = withAccount(
        { ...scenario, catalog: { ...catalog, plans: { ...catalog.plans, twin } } },
        { changes: [...earlier, { from: instant(time), plan: 'twin' }, ...later] },
      );
      const [before, after] = [await invoicesOf(scenario), await invoicesOf(moved)];
      for (const figure of ['used', 'included', 'amount'])
        expect(figuresOf(after, figure)).toEqual(figuresOf(before, figure));
      // Exception: each plan's fee is a line of its own, rounded by itself, and tax can round the other way with it.
      const slack = twin.fee ? minorUnitOf(before).times(q(2)) : ZERO;
      expect(apart(totalsOf(after), totalsOf(before), slack)).toEqual([]);
    },
  ),
);

/** Exception: each term of these has a balance, or a fee in advance, of its own. */
const isBoughtByTheTerm = ({ type, billing }) =>
  ['pack', 'credit', 'one-time', 'pool'].includes(type) || billing === 'upfront';

/** One that is renewed just where the stage's usage gathers. */
const commitments = (stage: Stage) =>
  record({
    type: oneOf('commitment'),
    sku: stage.among(SKUS),
    quantity: oneOf('5', '50', '3000'),
    rate: oneOf('0.07', '36'),
    start: stage.date.map((date) => plusMonths(date, -1)),
  });

test('renewals in place of one long term change no bill', UNHURRIED, () =>
  check(
    drawnWith((stage) => ({ terms: oneOf(2, 3), commitment: commitments(stage) })),
    25,
    async ({ scenario, terms, commitment }) => {
      const lasting = (term) =>
        withSubscriptions(withAdded(scenario, { commitment }), (one) =>
          isBoughtByTheTerm(one) || one.type === 'license' ? one : { ...one, ...term(one) },
        );
      const long = lasting(() => ({ months: terms, renew: undefined, renewUntil: undefined }));
      const renewed = lasting(({ start }) => ({ months: 1, renew: true, renewUntil: plusMonths(start, terms) }));
      expect(totalsOf(await invoicesOf(renewed))).toEqual(totalsOf(await invoicesOf(long)));
    },
  ),
);

/** Exceptions: a rate has its own level and its own rounding up, and its usage is never overage. */
function withoutWhatRatesSetApart(scenario) {
  const plain = withPrices(withFlatPrices(scenario), ({ rates, roundUp, price = rates && '1', ...rest }) => ({
    ...rest,
    price,
  }));
  return withSubscriptions(plain, (one) => (one.type === 'commitment' ? undefined : one));
}

test('a rate at the same price changes no bill', UNHURRIED, () =>
  check(
    drawnWith(() => ({ where: oneOf({ zone: 'east' }, { team: ['red', 'blue'] }) })),
    25,
    async ({ scenario, where }) => {
      const plain = withoutWhatRatesSetApart(scenario);
      const rated = withPrices(plain, (prices, sku) => {
        const { price, stoppedPrice } = prices;
        return price && ['vm', 'disk', 'calls', 'jobs'].includes(sku)
          ? { ...prices, rates: [{ where, price, stoppedPrice }] }
          : prices;
      });
      const [before, after] = [await invoicesOf(plain), await invoicesOf(rated)];
      for (const figure of ['used', 'included']) expect(figuresOf(after, figure)).toEqual(figuresOf(before, figure));
      // Exception: each rate's meter is rounded by itself.
      expect(apart(figuresOf(after, 'amount'), figuresOf(before, 'amount'), minorUnitOf(before))).toEqual([]);
    },
  ),
);

function gifts(stage: Stage) {
  const term = { start: stage.date, months: oneOf(1, 2) };
  // Exception: a pack starts a stretch of a percentile, whose own figure can be higher than the period's.
  const packed = stage.among(SKUS.filter((sku) => sku !== 'net'));
  return fc.oneof(
    record({ type: oneOf('discount'), percent: oneOf('7', '60', '100'), ...term }),
    record({ type: oneOf('credit'), amount: money, ...term }),
    record({ type: oneOf('pack'), sku: packed, quantity: size, ...term }),
  );
}

/** No bill of the first scenario of a pair is above the second's. Some must be below, or the pairs have shown nothing. */
async function isNeverDearer(pairs: fc.Arbitrary<[Scenario, Scenario]>) {
  let cheaper = 0;
  await check(pairs, 30, async ([first, second]) => {
    const [lower, higher] = [totalsOf(await invoicesOf(first)), totalsOf(await invoicesOf(second))];
    expect(above(lower, higher)).toEqual([]);
    cheaper += above(higher, lower).length;
  });
  expect(cheaper).toBeGreaterThan(0);
}

test('a discount, a credit or a free pack raises no bill', UNHURRIED, () =>
  isNeverDearer(
    drawnWith((stage) => ({ gift: gifts(stage) })).map(({ scenario, gift }) => {
      // A subscription is activity, so one that starts before the account has any would start its plan's fee.
      const opened = withAccount(scenario, { start: scenario.account.start ?? instant(scenario.events[0].time) });
      const given = withoutTrueUpsInTerms(withAdded(gift.type === 'pack' ? withFlatPrices(opened) : opened, { gift }));
      return [given, withSubscriptions(given, (one) => (one === gift ? undefined : one))];
    }),
  ),
);

/** On a resource of its own: filling a gap between two short runs would save their padding. */
function moreUsage(stage: Stage) {
  const used = {
    time: stage.time,
    quantity,
    resource: oneOf('new'),
    dimensions: oneOf({}, { zone: 'east' }, { team: 'red' }),
  };
  const interval = record({ ...used, sku: stage.among(['vm', 'disk', 'peak', 'jobs', 'net']), length: stage.length });
  return fc.oneof(
    interval.map(({ length, ...one }) => ({ ...one, kind: 'interval', end: one.time + length })),
    // Exception: a count on `max` can be a lower reading for the next stretch to begin with.
    record({ ...used, kind: oneOf('count'), sku: stage.among(['calls', 'users', 'net']), key: oneOf('ann', 'dee') }),
  );
}

test('more usage lowers no bill', UNHURRIED, () =>
  isNeverDearer(
    drawnWith((stage) => ({ more: moreUsage(stage) })).map(({ scenario, more }) => {
      const less = withoutTrueUpsInTerms(withFlatPrices(scenario));
      return [less, { ...less, events: [...less.events, { ...more, id: 'more', arrival: more.time }] }];
    }),
  ),
);
