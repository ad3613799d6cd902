import { describe, expect, test } from 'vitest';
import { explainInvoice, type ExplainOptions, type Row } from '../index.ts';
import { at, billed, count, interval, invoiceOf, type Billed } from '../test-support.ts';

const brief = (rows: Row[] = []) => rows.map(({ kind, quantity, amount }) => [kind, quantity, amount]);

function explain({ invoices, settled }: Billed, number: number, options: ExplainOptions = {}) {
  const earlier = invoices.map(({ data }) => data);
  return explainInvoice(invoiceOf({ invoices }, number), { settled: () => settled }, { earlier, ...options });
}

const vm = { vm: { measure: 'time', price: '2' } };
const term = { start: '2026-01-01', months: 6 };

describe('why is this 784?', async () => {
  const sku = (price: string) => ({ measure: 'time', price, roundUp: 'hour' });
  const pool = { type: 'pool', sku: 'kilo', count: 2, ...term };
  const month = await billed({ kilo: sku('1'), giga: sku('20') }, { subscriptions: { k: pool } }, [
    ...['k0', 'k1', 'k2'].map((name) => interval(`${name} kilo`, '01-01', '02-01')),
    interval('g1 giga', '01-20T10:50', '01-20T12:44'),
  ]);

  test('a third machine outside the pool, and 1.9 hours rounded up', async () => {
    const [line] = (await explain(month, 1)).lines;
    const [giga, kilo] = line?.meters ?? [];
    expect(line?.amount).toBe('784.00');
    expect(brief(giga?.rows)).toEqual([
      ['usage', '1.9', '38'],
      ['rounded_up', '0.1', '2'],
    ]);
    expect(giga?.resources).toEqual([{ resource: 'g1', quantity: '1.9', amount: '38', roundedUp: '0.1' }]);
    expect(brief(kilo?.rows)).toEqual([
      ['usage', '2232', '2232'],
      ['allowance', '-1488', '-1488'],
    ]);
  });

  test('one resource, hour by hour, beside the rest', async () => {
    const [meter, ...others] =
      (await explain(month, 1, { sku: 'kilo', resource: 'k1', hours: true })).lines[0]?.meters ?? [];
    expect(others).toEqual([]);
    expect(meter?.resources).toEqual([{ resource: 'k1', quantity: '744', amount: '744' }]);
    expect(meter?.otherResources).toEqual({ count: 2, quantity: '1488', amount: '1488' });
    expect(meter?.hours).toHaveLength(744);
    expect(meter?.hours?.[0]).toMatchObject({ revision: 0, quantity: '1', amount: '1' });
  });

  test('order, redeliveries and other accounts change nothing', async () => {
    const foreign = month.settled.map((event) => ({ ...event, subject: 'other' }));
    const settled = [...foreign, ...month.settled.toReversed(), ...month.settled];
    expect(await explain({ ...month, settled }, 1)).toEqual(await explain(month, 1));
  });

  test('a lost hour is not passed off as rounding', async () => {
    const { lines } = await explain({ ...month, settled: month.settled.slice(1) }, 1, { sku: 'kilo' });
    expect(brief(lines[0]?.meters[0]?.rows)).toContainEqual(['unexplained', '3', '3']);
  });

  test('nor is a record that is a cent off', async () => {
    const settled = structuredClone(month.settled);
    Object.assign(settled[0]?.data.records[0] ?? {}, { amount: '1.01' });
    const { lines } = await explain({ ...month, settled }, 1, { sku: 'kilo' });
    expect(brief(lines[0]?.meters[0]?.rows)).toContainEqual(['unexplained', null, '-0.01']);
  });

  test("expired hours give a note, and the invoice's own rates", async () => {
    const [line] = (await explainInvoice(invoiceOf(month, 1), { current: () => [] })).lines;
    expect(line?.notes).toEqual([expect.stringContaining('no longer stored')]);
    expect(brief(line?.meters[1]?.rows)).toEqual([
      ['allowance', '1488', '0'],
      ['rate', '744', '744'],
    ]);
  });

  test('a line or SKU that is not there is an error', async () => {
    await expect(explain(month, 1, { line: 2 })).rejects.toThrow('invoice 1 has no line 2; its lines are 1 to 1');
    await expect(explain(month, 1, { sku: 'mega' })).rejects.toThrow('no usage of the SKU "mega"');
  });
});

test('tiers, overage and packages are differences from list price', async () => {
  const steps = [
    { upTo: 100, price: '0.1' },
    { price: '0.05', fee: '3' },
  ];
  const skus = {
    a: { measure: 'sum', tiers: { mode: 'graduated', steps } },
    b: { measure: 'sum', price: '1' },
    c: { measure: 'sum', package: { size: 1000, price: '2' } },
  };
  const deal = { type: 'commitment', sku: 'b', quantity: 10, rate: '0.5', overageRate: '0.75', billing: 'monthly' };
  const events = [count('r a 250.1', '01-05'), count('r b 14', '01-05'), count('r c 1200', '01-05')];
  const { lines } = await explain(await billed(skus, { subscriptions: { deal: { ...deal, ...term } } }, events), 1);
  expect(
    lines[0]?.meters.map(({ rows }) => rows.map(({ description, amount }) => `${description}: ${amount}`)),
  ).toEqual([
    [
      'Usage at list price: 25.01',
      'Tier at 0.05 instead of 0.1: -7.505',
      'Flat fee of a tier: 3',
      'Rounding to 0.01: 0.005',
    ],
    ['Usage at list price: 14', 'Included in commitment deal: -10', 'Overage at 0.75 instead of 1: -1'],
    ['Usage at list price: 2.4', 'Billed by the package instead: -2.4', 'Whole packages: 4'],
  ]);
});

describe('late usage', async () => {
  const months = await billed(
    vm,
    { taxRate: '0.1' },
    [
      interval('a vm', '01-10T00:00', '01-10T05:00'),
      interval('b vm', '01-10T01:00', '01-10T02:00', { arrives: '01-20' }),
      interval('c vm 3', '01-10T01:00', '01-10T02:30', { arrives: '02-10' }),
      interval('a vm 0', '01-10T04:00', '01-10T05:00', { arrives: '02-11', revision: 1 }),
    ],
    '03-02',
  );

  test('the first invoice is explained by the revisions it carried', async () => {
    const [meter] = (await explain(months, 1)).lines[0]?.meters ?? [];
    expect(brief(meter?.rows)).toEqual([['usage', '6', '12']]);
    expect(meter?.changedLater).toEqual({ quantity: '3.5', amount: '7' });
  });

  test('from the hours as they stand now, the change is a row', async () => {
    const latest = new Map(months.settled.map(({ data }) => [data.start, data]));
    const [line] = (await explainInvoice(invoiceOf(months, 1), { current: () => latest.values() })).lines;
    expect(brief(line?.meters[0]?.rows)).toEqual([
      ['usage', '9.5', '19'],
      ['changed_since', '-3.5', '-7'],
    ]);
  });

  test('the correction lists the revised hours, and its tax follows it', async () => {
    const [, correction, tax] = (await explain(months, 2)).lines;
    const [meter] = correction?.meters ?? [];
    expect(brief(meter?.rows)).toEqual([['usage', '3.5', '7']]);
    expect(meter?.resources.map(({ resource, amount }) => `${resource} ${amount}`)).toEqual(['c 9', 'a -2']);
    expect(meter?.hours?.map(({ start, quantity }) => [Date.parse(start), quantity])).toEqual([
      [Date.parse(at('01-10T01:00')), '3'],
      [Date.parse(at('01-10T02:00')), '1.5'],
      [Date.parse(at('01-10T04:00')), '-1'],
    ]);
    expect(brief(tax?.rows)).toEqual([['tax', '7', '0.7']]);
  });
});

test('a correction includes the earlier revisions that cost nothing', async () => {
  const pack = { type: 'pack', sku: 'calls', quantity: 10, ...term };
  const events = [
    count('r calls 4', '01-05'),
    count('r calls 5', '01-06', '02-05'),
    count('r calls 3', '01-07', '03-05'),
  ];
  const months = await billed({ calls: { measure: 'sum', price: '2' } }, { subscriptions: { pack } }, events, '04-02');
  expect(brief((await explain(months, 3)).lines[1]?.meters[0]?.rows)).toEqual([
    ['usage', '8', '16'],
    ['allowance', '-6', '-12'],
  ]);
});

test('minimum, credit, fee and tax', async () => {
  const subscriptions = {
    least: { type: 'minimum', amount: '100', ...term },
    gift: { type: 'credit', amount: '30', ...term },
    seats: { type: 'license', price: '10', quantity: 1, start: '2026-01-02' },
    extra: { type: 'license', parent: 'seats', price: '5', quantity: 2, start: '2026-01-12' },
  };
  const month = await billed(vm, { taxRate: '0.09', subscriptions }, [interval('a vm', '01-10', '01-11')]);
  const { lines } = await explain(month, 1);
  expect(lines.slice(1).map(({ type, rows }) => [type, ...rows.map(({ amount }) => amount)])).toEqual([
    ['true_up', '100', '-48'],
    ['credit', '-100', '70'],
    ['purchase_fee', '10'],
    // 2 x 5 x 21 / 31
    ['purchase_fee', '6.77419355', '-0.00419355'],
    ['tax', '4.32', '4.68', '-2.7', '0.9', '0.6093', '0.0007'],
  ]);
});

test('the parts of a large hour are joined, and the list of resources stays short', async () => {
  const fleet = Array.from({ length: 5000 }, (_, index) => interval(`r${index} vm`, '01-10T00:00', '01-10T01:00'));
  const month = await billed(vm, {}, [...fleet, interval('big vm 8', '01-10T00:00', '01-10T01:00')]);
  const [meter] = (await explain(month, 1)).lines[0]?.meters ?? [];
  expect(month.settled.length).toBeGreaterThan(1);
  expect(brief(meter?.rows)).toEqual([['usage', '5008', '10016']]);
  expect(meter?.resources[0]?.resource).toBe('big');
  expect(meter?.otherResources).toEqual({ count: 4981, quantity: '4981', amount: '9962' });
});
