import Ajv from 'ajv';
import { describe, expect, it } from 'vitest';
import { DEFAULT_ACCOUNT, DEFAULT_CATALOG, resolveAccount } from './defaults.ts';
import { ConfigError } from './problems.ts';
import { readAccount, readConfig } from './read-config.ts';
import { configJsonSchema } from './schema.ts';

const start = '2026-01-01';
const skus = { ram: { price: 1 }, calls: { measure: 'sum' } };
const sku = (fields) => ({ skus: { s: fields } });
const steps = (...list) => sku({ tiers: { mode: 'volume', steps: list } });
const rated = (...rates) => sku({ dimensions: ['model'], rates });
const account = (fields) => ({ skus, accounts: { a: fields } });
const subscribed = (x, others) => account({ subscriptions: { x: { start, ...x }, ...others } });
const seats = { type: 'license', price: 5, start };
const license = (fields, others) => subscribed({ ...seats, quantity: 3, ...fields }, others);
const on = (date, change) => ({ date: `2026-${date}`, ...change });

const full = {
  $schema: './config.schema.json',
  skus: {
    ram: { price: '1.50e-6', changes: [{ from: '2026-03-10T12:00:00Z', stoppedPrice: 0 }] },
    calls: {
      measure: 'sum',
      tiers: {
        mode: 'volume',
        steps: [
          { upTo: 10, price: 1, flat: 2 },
          { price: 0, flatFee: '3.0' },
        ],
      },
    },
  },
  plans: { euro: { currency: 'EUR', prices: { calls: { package: { size: 1000, price: 2 } } } } },
  accounts: {
    a: {
      billingDay: '31',
      plan: 'euro',
      prices: { ram: { price: 1, until: start } },
      subscriptions: {
        c: { type: 'commitment', sku: 'calls', quantity: 1, rate: 1, start },
        l: { ...seats, months: 2, changes: [on('02-01', { quantity: 2 }), on('03-01', { status: 'cancelled' })] },
        o: { type: 'one-time', price: 1, start },
      },
    },
  },
};

describe('readConfig', () => {
  it('fills in defaults', () => {
    expect(readConfig({ accounts: { a: null } })).toStrictEqual({
      ...DEFAULT_CATALOG,
      accounts: { a: {} },
    });
    expect(readConfig({})).toStrictEqual(DEFAULT_CATALOG);
    const subscriptions = { c: { billing: 'monthly' }, l: { quantity: '1' }, o: { quantity: '1' } };
    expect(readConfig(full)).toMatchObject({
      skus: { ram: { measure: 'time', per: 'hour', price: '0.0000015' } },
      accounts: { a: { billingDay: 31, subscriptions } },
    });
  });

  it('leaves an account as written, for its defaults to fill in', () => {
    const config = readConfig({
      plans: { p: {} },
      accountDefaults: { plan: 'p', dueDays: 5 },
      accounts: { a: { dueDays: 30 }, b: { plan: null } },
    });
    expect(resolveAccount(config, config.accounts.a)).toStrictEqual({ ...DEFAULT_ACCOUNT, plan: 'p' });
    expect(resolveAccount(config, config.accounts.b)).toStrictEqual({ ...DEFAULT_ACCOUNT, dueDays: 5 });
    expect(() => readAccount(config, 'c', { dueDays: -1 })).toThrow('accounts.c.dueDays must be');
  });

  it('takes true and false as text, which is how YAML gives them', () => {
    const { alerts } = readConfig(
      account({ alerts: { a: { spend: 1, block: 'true' }, b: { spend: 1, block: 'false' } } }),
    ).accounts.a;
    expect([alerts.a.block, alerts.b.block]).toEqual([true, false]);
  });

  it('lets a SKU name a built-in type that yields to it', () => {
    expect(readConfig(sku({ measure: 'sum', event: { type: 'charge.added' } })).skus.s.event.type).toBe('charge.added');
  });

  it('takes the other spellings of fee', () => {
    expect(readConfig(full).skus.calls.tiers.steps).toStrictEqual([
      { upTo: '10', price: '1', fee: '2' },
      { price: '0', fee: '3' },
    ]);
  });

  it('reads its own result unchanged', () => {
    expect(readConfig(JSON.parse(JSON.stringify(readConfig(full))))).toStrictEqual(readConfig(full));
  });

  it.each(['__proto__', 'constructor', 'toString', '\0', '{a}'])('keeps the name %j in every record', (name) => {
    const prices = { [name]: { price: '2' } };
    const subscriptions = { [name]: { type: 'pool', sku: name, count: '1', start } };
    const accounts = { [name]: { plan: name, prices, subscriptions } };
    const first = readConfig({ skus: prices, plans: { [name]: { prices } }, accounts });
    const config = readConfig(JSON.parse(JSON.stringify(first)));
    const [plan, read] = [config.plans[name], config.accounts[name]];
    for (const record of [config.skus, config.plans, config.accounts, plan.prices, read.prices, read.subscriptions]) {
      expect(Object.keys(record)).toEqual([name]);
    }
  });

  it('lists every problem with its path', () => {
    const problems = [
      { path: ['skus', 'a.b', 'changes', 0, 'from'], message: 'is missing' },
      { path: ['timezone'], message: 'is not a known key; the nearest valid key is "timeZone"' },
    ];
    expect(() => readConfig({ timezone: 'UTC', skus: { 'a.b': { changes: [{}] } } })).toThrow(
      new ConfigError(problems),
    );
  });

  it.each([
    ['the configuration must be an object, not a list', []],
    ['currency must be an ISO 4217 code', { currency: 'usd' }],
    ['timeZone must be a time zone', { timeZone: 'Asia/Beijing' }],
    ['acceptLateDays must be a whole number from 0 to 36500, not -1', { acceptLateDays: -1 }],
    ['is not a usable name', { accounts: { ['x'.repeat(513)]: {} } }],
    ['skus.s.__proto__ is not a known key', sku({ ['__proto__']: {} })],
    ['skus.s.price must not be negative', sku({ price: '-0.1' })],
    ['skus.s.price is empty', sku({ price: null })],
    ['more than 30 digits', sku({ price: '1e999999' })],
    ['the nearest one is "unique"', sku({ measure: 'uniq' })],
    ['skus.s has price and package', sku({ price: 1, package: { size: 1, price: 1 } })],
    ['package.size must be above 0', sku({ package: { size: '0.0', price: 1 } })],
    ['steps must have at least one step', steps()],
    ['steps[0].upTo must be left out', steps({ upTo: 1, price: 1 })],
    ['steps[0].upTo is missing', steps({ price: 1 }, { price: 1 })],
    ['steps[1].upTo must be above 10', steps({ upTo: 10, price: 1 }, { upTo: 9, price: 1 }, { price: 1 })],
    ['more than one of fee', steps({ price: 1, fee: 1, flat: 1 })],
    ['changes[0] changes nothing', sku({ changes: [{ from: start }] })],
    ['changes[0].from must be a date', sku({ changes: [{ from: '2026-01-01T00:00:00', price: 1 }] })],
    [
      'changes[1].from must be later',
      sku({ changes: [start, '2025-12-31T16:00:00Z'].map((from) => ({ from, price: 1 })) }),
    ],
    ['per applies only', sku({ measure: 'max', per: 'month' })],
    ['roundUp applies only', sku({ measure: 'sum', roundUp: 'hour' })],
    ['event gives counts', sku({ event: { type: 'x' } })],
    ['names the built-in type', sku({ measure: 'sum', event: { type: 'usage.count' } })],
    ['event needs keyProperty', sku({ measure: 'unique', event: { type: 'x' } })],
    ['unknown SKU "rams"; the nearest one is "ram"', { skus, plans: { p: { prices: { rams: {} } } } }],
    ['prices.calls.stoppedPrice applies only', account({ prices: { calls: { stoppedPrice: 0 } } })],
    ['unknown plan "constructor"', account({ plan: 'constructor' })],
    ['billingDay must be a whole number from 1 to 31', account({ billingDay: 32 })],
    ['taxRate must be a fraction', account({ taxRate: 9 })],
    ['the nearest one is "license"', subscribed({ type: 'licence' })],
    ['x.start must be a real date', license({ start: '2026-02-29' })],
    ['x.start must be a real date', license({ start: '2100-01-01' })],
    ['x.months must be a whole number', license({ months: 0 })],
    ['unknown SKU "call"', subscribed({ type: 'pack', sku: 'call', quantity: 1 })],
    ['a pool covers time', subscribed({ type: 'pool', sku: 'calls', count: 1 })],
    ['a reservation covers time', subscribed({ type: 'reservation', sku: 'calls', count: 1, rate: 1 })],
    ['x.months is missing', subscribed({ type: 'commitment', sku: 'ram', quantity: 1, rate: 1, billing: 'upfront' })],
    ['the nearest one is "base"', license({ parent: 'bas' }, { base: seats })],
    ['must name a license', license({ parent: 'p' }, { p: { ...seats, type: 'one-time' } })],
    ['must not name an add-on', license({ parent: 'x' })],
    ["before its parent's start", license({ parent: 'p', start: '2025-12-31' }, { p: seats })],
    ["x.cycle must be its parent's", license({ parent: 'p', cycle: 'annual' }, { p: seats })],
    ['multiple of 12', license({ cycle: 'annual', months: 18 })],
    ["before the license's start", license({ start: '2026-02-02', changes: [on('02-01', { quantity: 1 })] })],
    [
      'changes[1].date must be later',
      license({ changes: [on('02-01', { quantity: 1 }), on('02-01', { quantity: 2 })] }),
    ],
    [
      'after the license was cancelled',
      license({ changes: [on('02-01', { status: 'cancelled' }), on('02-02', { quantity: 1 })] }),
    ],
    [
      'is suspended, but a license with months is committed until 2026-03-01',
      license({ months: 2, changes: [on('02-28', { status: 'suspended' })] }),
    ],
    [
      'changes[1].quantity cuts seats',
      license({ months: 2, changes: [on('01-05', { quantity: 10 }), on('02-01', { quantity: 9 })] }),
    ],
    ['per applies only to a SKU whose measure is duration', sku({ per: 'second' })],
    ['each applies only', sku({ each: { step: 1 } })],
    ['each.max must be above 0, and at least min', sku({ measure: 'sum', each: { min: 5, max: 4 } })],
    ['minimumSeconds applies only', sku({ measure: 'duration', minimumSeconds: 60 })],
    ['percentile must be above 1', sku({ measure: 'percentile', percentile: 0.95 })],
    ['dimensions names "a" twice', sku({ dimensions: ['a', 'a'] })],
    [
      'where.modle is not among the SKU\'s dimensions; the nearest one is "model"',
      rated({ where: { modle: 'a' }, price: 1 }),
    ],
    ['rates[0] needs price', rated({ where: { model: 'a' } })],
    ['rates[1].where repeats', rated({ where: { model: 'a' }, price: 1 }, { where: { model: ['a'] }, price: 2 })],
    [
      'dimensionProperties.a is not among',
      sku({ measure: 'sum', event: { type: 'x', dimensionProperties: { a: 'b' } } }),
    ],
    ['includes.call names the unknown SKU', { skus, plans: { p: { includes: { call: 1 } } } }],
    ['accountDefaults.plan names the unknown plan', { accountDefaults: { plan: 'p' } }],
    ['changes[0].plan is in EUR', { plans: full.plans, ...account({ changes: [{ from: start, plan: 'euro' }] }) }],
    ['changes[0].plan is missing', account({ changes: [{ from: start }] })],
    ['end must be later than start', account({ start, end: start })],
    ['only a term can be renewed', license({ renew: true })],
    ['renewUntil needs renew', license({ months: 1, renewUntil: '2027-01-01' })],
    ['committed until 2026-05-01', license({ months: 2, renew: true, changes: [on('03-02', { quantity: 1 })] })],
    ['multiple of 3', license({ cycle: 'quarterly', months: 4 })],
    ['percent must be at most 100', subscribed({ type: 'discount', percent: 101 })],
    ['rates.ram must be above 0', subscribed({ type: 'savings-plan', hourly: 1, rates: { ram: 0 } })],
    [
      'covers only SKUs with a flat price',
      { ...subscribed({ type: 'savings-plan', hourly: 1, rates: { calls: 1 } }), skus: full.skus },
    ],
    ['exactly one of spend, used and balance', account({ alerts: { x: { spend: 1, balance: 1 } } })],
    ['alerts.x.sku is missing', account({ alerts: { x: { used: 1 } } })],
  ])('says: %s', (message, config) => {
    expect(() => readConfig(config)).toThrow(message);
  });
});

describe('the published schema', () => {
  it('is current (write it again with vitest --update)', async () => {
    const text = `${JSON.stringify(configJsonSchema(), null, 2)}\n`;
    await expect(text).toMatchFileSnapshot('../../../../schemas/config.schema.json');
  });

  it('takes what readConfig takes, and refuses unknown keys and wrong values', () => {
    const validate = new Ajv({ allowUnionTypes: true }).compile(configJsonSchema());
    const good = [{}, full, readConfig(full), { plans: null, accounts: { a: null } }];
    const bad = [sku({ prise: 1 }), sku({ price: -1 }), account({ billingDay: 32 }), subscribed({ type: 'pool' })];
    expect(good.filter((config) => !validate(config))).toEqual([]);
    expect(bad.filter((config) => validate(config))).toEqual([]);
  });
});
