// Undoing an edit gives the bills of a deployment in which it was never made.
import { Refusal } from '@meterline/contracts';
import { Decimal } from '@meterline/money';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { UNHURRIED, check } from '../../testing/src/properties/check.ts';
import { addSubscription, changePlan, closeAccount, endSubscription, revert, rollBack } from './index.ts';
import { BY_TEST, TestDeployment, at } from './test-backend.ts';

const FIRST = {
  timeZone: 'UTC',
  acceptLateDays: 120,
  skus: { calls: { measure: 'sum', price: '0.08' } },
  plans: { basic: { fee: 31, includes: { calls: 100 } }, pro: { fee: 90, prices: { calls: { price: '0.05' } } } },
  accounts: {
    acme: { plan: 'basic', subscriptions: { seats: { type: 'license', price: 10, quantity: 3, start: '2026-01-05' } } },
    bolt: { payment: 'balance', taxRate: '0.1', prices: { calls: { price: '0.07' } } },
  },
};

/** Days count from 1 January. */
const day = (number) => new Date((at('01-01') + number * 86_400) * 1000).toISOString().slice(5, 10);
const date = (number) => `2026-${day(number)}`;
const pack = (size, start) => ({ type: 'pack', sku: 'calls', quantity: size * 200, fee: size, start, months: 2 });

/** Each changes the document, given a size from 1 to 9, an account's entry and a date. */
const EDITS = {
  price: ({ skus }, size) => (skus.calls.price = `0.${size}`),
  laterPrice: ({ skus }, size, _, from) =>
    (skus.calls.changes = [...(skus.calls.changes ?? []), { from, price: size }]),
  fee: ({ plans }, size) => (plans.basic.fee = size * 7),
  included: ({ plans }, size) => (plans.basic.includes.calls = size * 50),
  defaultPlan: (document, size) =>
    Object.assign((document.accountDefaults ??= {}), { plan: size % 2 ? 'pro' : 'basic' }),
  defaultTax: (document, size) => Object.assign((document.accountDefaults ??= {}), { taxRate: `0.0${size}` }),
  tax: (_, size, account) => (account.taxRate = `0.2${size}`),
  ownPrice: (_, size, account) => (account.prices = { calls: { price: `0.0${size}5` } }),
  noOwnPrice: (_, _size, account) => delete account.prices,
  pin: (_, size, account) => (size % 3 ? (account.pricesAsOf = date(size)) : delete account.pricesAsOf),
  plan: (_, size, account) => (account.plan = size % 2 ? 'pro' : 'basic'),
  pack: (_, size, account, start) => ((account.subscriptions ??= {})[`pack${size % 2}`] = pack(size, start)),
  noPack: (_, size, account) => delete account.subscriptions?.[`pack${size % 2}`],
  seats: ({ accounts }, size) => (accounts.acme.subscriptions.seats.quantity = size),
  newAccount: ({ accounts }, size, _, start) => (accounts[`new${size}`] ??= { plan: 'basic', start }),
};

const ACTS = {
  changePlan: (size, from) => [changePlan, { plan: size % 2 ? 'pro' : 'basic', from }],
  subscribe: (size, start) => [addSubscription, pack(size, start), `bought${size}`],
  unsubscribe: (_, when) => [endSubscription, { at: when }, 'seats'],
  close: (size) => [closeAccount, { at: date(72 + size) }],
};

const step = fc.record({
  kind: fc.constantFrom(...Object.keys(EDITS), ...Object.keys(ACTS)),
  account: fc.constantFrom('acme', 'bolt'),
  size: fc.integer({ min: 1, max: 9 }),
  /** How many days from the step's own its dates lie. */
  offset: fc.integer({ min: -8, max: 30 }),
  isDated: fc.boolean(),
  isOfEarlierRelease: fc.boolean(),
});
const steps = fc.array(step, { minLength: 2, maxLength: 7, size: 'max' });

function perform(deployment, { kind, account, size, offset, isDated, isOfEarlierRelease }, today) {
  deployment.undoable = !isOfEarlierRelease;
  const when = Math.max(0, today + offset);
  if (kind in EDITS) {
    const change = (document) => EDITS[kind](document, size, document.accounts[account], date(when));
    return deployment.edit(change, isDated ? day(when) : undefined);
  }
  const [act, input, target] = ACTS[kind](size, date(when));
  return deployment.act(act, input, { account, target });
}

/** What each account was billed for each period, corrections included. */
function costs({ events }) {
  const sums = {};
  for (const { subject, data } of events.filter(({ type }) => type === 'invoice.issued')) {
    for (const { amount, correctsPeriod, from } of data.lines) {
      const key = `${subject} ${(correctsPeriod ? from : data.periodStart).slice(0, 7)}`;
      sums[key] = new Decimal(amount).plus(sums[key] ?? 0).toFixed();
    }
  }
  return Object.fromEntries(Object.entries(sums).filter(([, sum]) => sum !== '0'));
}

/** A step every ten days, so that invoices come between them. Gives the version that each made, if it made one. */
async function run(all, isMade, finish?) {
  const deployment = await TestDeployment.open(FIRST);
  const versions = [];
  for (let index = 0; index < 7; index++) {
    const today = 2 + 10 * index;
    await deployment.tick(day(today));
    // Usage opens `walk-in`, under whatever defaults hold then.
    for (const account of ['acme', 'bolt', ...(index > 1 ? ['walk-in'] : [])])
      await deployment.send('usage.count', day(today), { sku: 'calls', quantity: 300 + index }, account);
    await deployment.tick(day(today + 3));
    if (!all[index] || !isMade(index)) continue;
    const made = await (async () => perform(deployment, all[index], today + 3))().catch((error) => {
      if (error instanceof Refusal || error.name === 'ConfigError') return undefined;
      throw error;
    });
    if (made && !made.noEffect) versions[index] = made.version;
  }
  await deployment.tick(day(68));
  await finish?.(deployment, versions);
  await deployment.tick('06-02');
  return { deployment, versions };
}

function isException(all, isUndone) {
  const undone = (kinds, before = all.length) =>
    all.slice(0, before).some(({ kind }, index) => isUndone(index) && kinds.test(kind));
  // A change of plan reads the plans as they stand, so after another history the same command writes something else.
  const readsUndone = all.some(
    ({ kind }, index) => kind === 'changePlan' && !isUndone(index) && undone(/plan/i, index),
  );
  // An account that has been invoiced stays open, and pays for the default plan.
  const staysOpen = undone(/newAccount/) && all.some(({ kind }, index) => kind === 'defaultPlan' && !isUndone(index));
  return readsUndone || staysOpen;
}

test('after a rollback, each period costs what it would have without the later edits', UNHURRIED, () =>
  check(fc.tuple(steps, fc.nat(3), fc.boolean()), 40, async ([all, keep, prune]) => {
    const isUndone = (index) => index >= keep && (prune || all[index].kind in EDITS);
    fc.pre(!isException(all, isUndone));
    const { deployment, versions } = await run(
      all,
      () => true,
      ({ backend }, made) => rollBack(backend, made.slice(0, keep).findLast(Boolean) ?? 1, { ...BY_TEST, prune }),
    );
    const never = await run(all, (index) => versions[index] && !isUndone(index));
    expect(costs(deployment)).toEqual(costs(never.deployment));
  }),
);

test('a revert does the same for one version, or names a later one in its way', UNHURRIED, async () => {
  const counts = { reverted: 0, refused: 0 };
  await check(fc.tuple(steps, fc.nat()), 40, async ([all, pick]) => {
    const wrong = pick % all.length;
    fc.pre(!isException(all, (index) => index === wrong));
    let refusal;
    const { deployment, versions } = await run(
      all,
      () => true,
      ({ backend }, made) => made[wrong] && revert(backend, made[wrong], BY_TEST).catch((error) => (refusal = error)),
    );
    if (versions[wrong]) counts[refusal ? 'refused' : 'reverted']++;
    if (refusal) {
      expect(versions.slice(wrong + 1)).toContain(Number(/^version (\d+)/.exec(refusal.message)?.[1]));
      return;
    }
    const never = await run(all, (index) => versions[index] && index !== wrong);
    expect(costs(deployment)).toEqual(costs(never.deployment));
  });
  expect(counts.reverted).toBeGreaterThan(2 * counts.refused);
});

test('to revert a rollback gives the bills of a deployment that never rolled back', UNHURRIED, () =>
  check(steps, 20, async (all) => {
    const there = async (deployment) => {
      const { version, noEffect } = await rollBack(deployment.backend, 1, { ...BY_TEST, prune: true });
      await deployment.tick(day(70));
      if (!noEffect) await revert(deployment.backend, version, BY_TEST);
    };
    const [back, never] = [await run(all, () => true, there), await run(all, () => true)];
    expect(costs(back.deployment)).toEqual(costs(never.deployment));
  }),
);
