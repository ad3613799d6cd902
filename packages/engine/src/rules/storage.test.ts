import { REGISTER_KEYS } from '@meterline/journal';
import { BillingShard } from '../billing/index.ts';
import { readConfig, readEvent, type InvoiceEvent } from '@meterline/contracts';
import { MeteringShard } from '@meterline/metering';
import { MemoryStore } from '@meterline/state';
import { describe, expect, test } from 'vitest';
import { Outputs, Session, at, config, count, held, holding, state } from './support.ts';

const month = (index: number) => `${2026 + Math.floor(index / 12)}-${String((index % 12) + 1).padStart(2, '0')}`;

/** Invoices, their entries and arrears events are kept for good. */
function sizeOf({ pipeline }: Session) {
  pipeline.commit();
  const all = [...pipeline.stores.windowing.entries(), ...pipeline.stores.monthClose.entries()];
  const entries = all.filter(
    ({ key, field }) =>
      !/^(invoice:|arrears:|journal|entry:)/.test(field) && !REGISTER_KEYS.some((one) => key.startsWith(one)),
  );
  return { fields: entries.length, bytes: entries.reduce((sum, { value }) => sum + value.length, 0) };
}

describe('stored hours', () => {
  const near = { acceptLateDays: 10 };

  test.each([
    ['priced usage', 0],
    ['one unpriced count long ago', 1],
  ])('do not pile up as months pass, with %s', async (_, unpriced) => {
    const session = await Session.open(
      config(holding({ pack: { type: 'pack', sku: 'calls', quantity: 99 } }), {}, near),
    );
    await session.at('01-01', count('01-01', unpriced, { sku: 'typo' }));
    const sizes = [];
    for (let index = 0; index < 18; index++) {
      for (const day of ['05', '15', '25']) {
        const date = `${month(index)}-${day}`;
        const states = [state(date, 'running', { items: { vm: 2 }, expires: `${date}T03:00:00Z` })];
        await session.at(date, count(date, 1), held(date, `${date} 02:30`, 1, { resource: 'b' }), ...states);
      }
      sizes.push(sizeOf(session));
    }
    const [june, nextJune] = [sizes[5], sizes[17]];
    expect(nextJune?.fields).toBeLessThanOrEqual((june?.fields ?? 0) + 2);
    // A period's totals wait behind unpriced usage, which may yet draw on the pack before them.
    expect(nextJune?.bytes).toBeLessThan((june?.bytes ?? 0) + 200 + unpriced * 12 * 600);
  });

  test.each([
    ['an unknown SKU', {}],
    ['a SKU with no price', { gpu: {} }],
  ])('of %s outlive the horizon, and are billed once priced: (10 + 3) h x 2', async (_, skus) => {
    const session = await Session.open(config({}, skus, near));
    const running = state('01-12', 'running', {
      resource: 'b',
      items: { gpu: 1, vm: 1 },
      expires: '2026-01-12T03:00:00Z',
    });
    await session.at('01-10', held('01-10', '01-10 10:00', 1, { sku: 'gpu' }), running);
    await session.edit('08-10', config({}, { vm: { price: 5 }, gpu: { price: 2 } }, near));
    await session.at('11-02');
    expect(session.invoices).toEqual({ '02-01': 'usage_fee 3.00', '09-01': 'usage_correction(01-01) 26.00' });
    expect(await session.read((view) => view.summary().unpricedSkus)).toEqual([]);
    expect(
      [...session.pipeline.stores.windowing.entries()].filter(({ field }) => /^(hour|steady|states):/.test(field)),
    ).toEqual([]);
  });

  test('of unpriced usage keep the states that began before them: 744 h x 2', async () => {
    const session = await Session.open(config({}, { vm: { price: 0 } }, near));
    await session.at('2025-12-31', state('2025-12-31', 'running', { items: { vm: 1 } }));
    await session.at('01-01', held('01-01', '02-01', 1, { sku: 'gpu' }));
    await session.at('03-10', state('03-10', 'running', { items: { vm: 2 } }));
    await session.at('04-10', state('04-10', 'deleted'));
    await session.edit('08-10', config({}, { vm: { price: 0 }, gpu: { price: 2 } }, near));
    await session.at('09-02');
    expect(session.meters.at(-1)).toMatchObject({ sku: 'gpu', used: '0', amount: '1488.00' });
    expect(
      session
        .of('period.settled')
        .at(-1)
        ?.records.map(({ sku, quantity }) => `${sku} ${quantity}`),
    ).toEqual(['gpu 1', 'vm 1']);
  });
});

describe('hours that come to the same', () => {
  const steady = async () => {
    const session = await Session.open(config());
    await session.at('01-01', held('01-01', '01-11'));
    await session.at('01-12');
    session.events.length = 0;
    return session;
  };
  const hourFields = ({ pipeline }) => {
    pipeline.commit();
    return [...pipeline.stores.windowing.entries()].filter(({ field }) => field.startsWith('hour:')).length;
  };
  const quantities = async (session) => {
    const hours = await session.read((view) => view.usage({ start: at('01-01'), end: at('02-01') }, 'hour'));
    return hours.map(({ meters }) => meters[0].quantity).join('');
  };

  test('share one document', async () => {
    const session = await steady();
    expect([hourFields(session), await quantities(session)]).toEqual([1, '1'.repeat(240)]);
  });

  test.each([
    ['01-01 00:00', '01-01 01:00', 0, 1, 2],
    ['01-01 01:00', '01-01 04:00', 1, 3, 3],
    ['01-10 23:00', '01-11 00:00', 239, 1, 2],
  ])('are revised from %s to %s alone', async (from, to, before, hours, fields) => {
    const session = await steady();
    await session.at('01-12', held(from, to, 2));
    await session.at('01-13');
    expect(session.of('period.settled').map(({ revision }) => revision)).toEqual(Array(hours).fill(1));
    expect(await quantities(session)).toBe('1'.repeat(before) + '2'.repeat(hours) + '1'.repeat(240 - before - hours));
    expect(hourFields(session)).toBe(fields);
  });

  test('share one again after an edit', async () => {
    const session = await steady();
    await session.edit('01-13', config({}, { vm: { price: 3 } }));
    await session.at('02-02');
    expect([session.records.length, hourFields(session)]).toEqual([240, 1]);
    expect(session.invoices).toEqual({ '02-01': 'usage_fee 720.00' });
  });
});

async function configured(document: object) {
  const shard = await MeteringShard.open(new MemoryStore());
  const { accounts, ...catalog } = readConfig(document);
  Array.from(shard.configure({ version: 1, catalog, accounts: Object.entries(accounts) }));
  return shard;
}

test('on the wall clock, an event over an hour ahead of its append time is in_future', async () => {
  const shard = await configured(config());
  shard.state.mode = 'wall';
  const events = [
    count('01-10 10:00', 1),
    count('01-10 10:00:01', 1),
    held('01-10 09:00', '03-01'),
    count('2025-10-12 08:59:59', 1),
  ];
  const rejected: string[] = [];
  await shard.accept({
    events: events.map((one) => readEvent(one)),
    appendTimes: events.map(() => at('01-10 09:00')),
    reject: (index, { code }) => rejected.push(`${index} ${code}`),
  });
  expect(rejected).toEqual(['1 in_future', '3 too_late']);
});

describe('a rebuild takes issued invoices as facts', () => {
  async function rebuilt(price: number, facts: InvoiceEvent[]) {
    const [metering, billing] = [
      await configured(config({ dueDays: 1 }, { calls: { measure: 'sum', price } })),
      await BillingShard.open(new MemoryStore()),
    ];
    await billing.remember(facts);
    await metering.accept({
      events: [count('01-10', 10), count('02-10', 20)].map((one) => readEvent(one)),
      appendTimes: [],
      reject: () => undefined,
    });
    for await (const _step of metering.tick(at('04-02')));
    for (const message of metering.takeOutputs().feed) for await (const _step of billing.handle(message));
    return new Outputs(billing.takeEvents());
  }
  const firstTwo = async () => (await rebuilt(1, [])).events.filter((one) => one.type === 'invoice.issued').slice(0, 2);

  test('and issues none of them again', async () => {
    const [first, again] = [await rebuilt(1, []), await rebuilt(1, await firstTwo())];
    expect(again.of('invoice.issued')).toEqual(first.of('invoice.issued').slice(2));
    expect(again.arrears).toEqual(first.arrears);
  });

  test('and corrects what now comes out differently: 10 x 0.5, 20 x 0.5', async () => {
    const again = await rebuilt(1.5, await firstTwo());
    expect(again.invoices).toEqual({ '04-01': 'usage_correction(01-01) 5.00, usage_correction(02-01) 10.00' });
    expect(again.arrears[0]).toBe('grace 02-02 10.00');
  });
});
