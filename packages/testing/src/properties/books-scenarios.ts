// Several accounts with simple usage and eventful books: payments, credit notes, write-offs, holds and reissues.
import fc from 'fast-check';
import { DAY, dateAt, dayStart, periodAt, plusDays } from '../model/clock.ts';
import { isMoney, type Account, type Catalog, type Event, type Scenario } from '../model/scenario.ts';
import { array, integer, maybe, oneOf, record, tuple, upTo } from './stages.ts';

/** By the account's name. */
export type Deployment = Record<string, Scenario>;

const FIRST_DAY = '2026-01-10';
const START = dayStart('UTC', FIRST_DAY);
/** Events arrive within this many days, and two more periods close after that. */
const EVENTFUL_DAYS = 130;
export const QUIET_FROM = START + (EVENTFUL_DAYS + 2) * DAY;
const UNTIL = QUIET_FROM + 68 * DAY;
const ZONES = ['UTC', 'America/New_York', 'Asia/Kathmandu', 'Australia/Lord_Howe'];

const amount = oneOf('7', '50', '100', '333', '1000');
const some = <Value>(value: fc.Arbitrary<Value>, maxLength: number, minLength = 0) =>
  array(value, { minLength, maxLength, size: 'max' });
const rarely = <Value>(value: fc.Arbitrary<Value>) => fc.oneof({ arbitrary: fc.constant(undefined), weight: 3 }, value);
const date = upTo(90).map((days) => plusDays(FIRST_DAY, days + 1));
const of = (kind: string, fields: object = {}) => record({ kind: fc.constant(kind), ...fields });

const catalogs = record({
  currency: oneOf('USD', 'USD', 'JPY'),
  settleDelaySeconds: oneOf(300, 0),
  closeDelaySeconds: oneOf(3600, 0, 3 * DAY),
}).map((settings): Catalog => {
  const tiers = { mode: 'graduated' as const, steps: [{ upTo: '300', price: '1.5' }, { price: '0.333' }] };
  const skus = {
    calls: { measure: 'sum', price: '1' },
    texts: { measure: 'sum', tiers },
    unlisted: { measure: 'sum' },
  };
  return { ...settings, acceptLateDays: 400, skus: skus as Catalog['skus'], plans: {} };
});

function subscriptions(changes: fc.Arbitrary<object[] | undefined>) {
  const typed = (type: string, fields: object) => record({ type: fc.constant(type), start: date, ...fields });
  const months = oneOf(1, 3, 12);
  const license = typed('license', {
    price: oneOf('365', '31'),
    quantity: oneOf('3'),
    cycle: oneOf('annual', 'monthly'),
  });
  const one = fc.oneof(
    tuple(license, changes).map(([seats, drawn]) => {
      const dated = drawn?.map((change, index) => ({ ...change, date: plusDays(seats.start, 23 * (index + 1)) }));
      return { ...seats, changes: dated };
    }),
    typed('pack', { sku: oneOf('calls'), quantity: oneOf('120', '1500'), fee: amount, months }),
    typed('commitment', {
      sku: oneOf('texts'),
      quantity: amount,
      rate: oneOf('0.2'),
      billing: oneOf('upfront'),
      months,
    }),
    typed('one-time', { price: amount }),
    typed('minimum', { amount, months }),
    typed('credit', { amount, months }),
  );
  return some(one, 2).map((all) => Object.fromEntries(all.map((held, index) => [`s${index}`, held])));
}

const reviews = record(
  { above: amount, growthPercent: oneOf('0', '50'), unpriced: oneOf(true), always: oneOf(true, false, false) },
  { requiredKeys: [] },
);

/** With `refundsLicenses`, an account may cut a license, or end while it has one. */
function accounts(refundsLicenses: boolean): fc.Arbitrary<Account> {
  const change = record({ quantity: oneOf(...(refundsLicenses ? ['1', '1', '5'] : ['5'])) });
  return record({
    timeZone: oneOf(...ZONES),
    billingDay: oneOf(1, 15, 31),
    payment: oneOf('invoice', 'invoice', 'balance'),
    dueDays: oneOf(0, 10, 30),
    graceDays: oneOf(1, 15),
    retentionDays: oneOf(2, 15),
    taxRate: maybe(oneOf('0.1', '0.255')),
    end: rarely(date.map((day) => plusDays(day, 20))),
    review: rarely(reviews),
    prices: fc.constant({}),
    subscriptions: subscriptions(maybe(some(change, 2))),
  }).map((drawn) => {
    const account = drawn as Account;
    const isLicensed = Object.values(account.subscriptions).some(({ type }) => type === 'license');
    return (isLicensed && !refundsLicenses ? { ...account, end: undefined } : account) as Account;
  });
}

const HOURS = EVENTFUL_DAYS * 24;
const timeIn = (min: number, max: number) => integer({ min, max }).map((hours) => START + hours * 3600 + 1200);

/** A count, and what later mends it up or down. */
const usage = record({
  time: timeIn(1, 80 * 24),
  sku: oneOf('calls', 'calls', 'calls', 'texts', 'texts', 'unlisted'),
  quantity: oneOf('100', '333', '1000', '1000'),
  mends: some(record({ kind: oneOf('count', 'reversal', 'reversal'), quantity: amount, days: upTo(49) }), 3),
}).map(({ mends, ...count }) => [
  { kind: 'count', resource: 'a', ...count, arrival: count.time },
  ...mends.map(({ days, ...mend }) => {
    return { resource: 'a', ...count, ...mend, time: count.time + 1, arrival: count.time + 2 + days * DAY };
  }),
]);

/** Acts come in bursts, some of them in one second, and some in the very second of a close. */
function acts({ closeDelaySeconds, settleDelaySeconds }: Catalog, account: Account) {
  const reason = oneOf('Checked');
  const invoice = oneOf(1, 1, 2, 2, 2, 3, 3, 4, 5, 6);
  const daysLate = oneOf(0, 0, 0, 9);
  const act = fc.oneof(
    of('payment', { amount: fc.oneof(amount, oneOf('0.004')), invoice: maybe(invoice), daysLate }),
    of('payment', { amount, invoice }),
    fc.oneof(of('refund', { amount, daysLate }), of('charge', { amount: oneOf('50', '-20'), description: reason })),
    of('credit', { invoice, amount: maybe(amount), reason, daysLate }),
    of('credit', { invoice, amount: maybe(amount), reason, writeOff: oneOf(true) }),
    of('reissue', { invoice, reason }),
    of('reissue', { invoice, reason }),
    fc.oneof(of('hold', { reason }), of('approval'), of('approval')),
    ...(account.review ? [of('approval'), of('approval')] : []),
  );
  const closeBefore = (time: number) => periodAt(account, time).start + Math.max(closeDelaySeconds, settleDelaySeconds);
  const time = timeIn(35 * 24, HOURS - 4 * 24);
  return tuple(
    fc.oneof({ arbitrary: time, weight: 5 }, time.map(closeBefore)),
    oneOf(0, 60, 7200),
    some(act, 3, 1),
  ).map(([first, gap, burst]) =>
    burst.map((drawn, index) => {
      const { daysLate: late = 0, ...fields } = drawn as { daysLate?: number };
      return { ...fields, time: first + gap * index - late * DAY, arrival: first + gap * index };
    }),
  );
}

function scenariosOf(catalog: Catalog, refundsLicenses: boolean): fc.Arbitrary<Scenario> {
  return accounts(refundsLicenses).chain((account) =>
    tuple(some(usage, 5, 2), some(acts(catalog, account), 12, 2)).map((groups) => {
      const events = groups.flat(2).map((event, index) => ({ ...event, id: `e${index}` }) as Event);
      const opened = { ...account, start: dateAt(account.timeZone, START - DAY) };
      return JSON.parse(
        JSON.stringify({ catalog, account: opened, events, grainSeconds: 1, until: UNTIL }),
      ) as Scenario;
    }),
  );
}

const deploymentsWith = (refundsLicenses: boolean): fc.Arbitrary<Deployment> =>
  fc.noBias(
    catalogs.chain((catalog) => {
      const scenario = scenariosOf(catalog, refundsLicenses);
      return record({ acme: scenario, bolt: scenario, cora: scenario });
    }),
  );

export const changed = (deployment: Deployment, change: (scenario: Scenario) => Scenario): Deployment =>
  Object.fromEntries(Object.entries(deployment).map(([name, scenario]) => [name, change(scenario)]));

/** The model has no rule for a license that is both credited and refunded, or for a reissue behind the horizon. */
export const modelledDeployments = deploymentsWith(false);

export const deployments = tuple(deploymentsWith(true), oneOf(400, 55, 25)).map(([deployment, acceptLateDays]) =>
  changed(deployment, (scenario) => ({ ...scenario, catalog: { ...scenario.catalog, acceptLateDays } })),
);

/** As the model's arrears need it: money arrives on time, and on a balance usage does too. */
export function punctual(scenario: Scenario): Scenario {
  const events = scenario.events.map((event) => {
    if (isMoney(event)) return { ...event, time: event.arrival };
    return scenario.account.payment === 'balance' ? { ...event, arrival: event.time } : event;
  });
  return { ...scenario, events };
}
