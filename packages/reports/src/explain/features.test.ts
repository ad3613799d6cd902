import { secondsOf } from '@meterline/calendar';
import { readConfig, readEvent, type OutputEvent } from '@meterline/contracts';
import { Pipeline } from '@meterline/engine';
import { expect, test } from 'vitest';
import { explainInvoice, type ExplainOptions, type Row } from '../index.ts';
import {
  at,
  billed,
  count,
  event,
  focusRows,
  interval,
  invoiceOf,
  sorted,
  withoutTrace,
  type Billed,
} from '../test-support.ts';

const said = (rows: Row[] = []) => rows.map(({ description, amount }) => `${description}: ${amount}`);
const term = { start: '2026-01-01', months: 6 };

async function explain(month: Billed, options: ExplainOptions = {}) {
  const terms = await month.termsOf('acme');
  return explainInvoice(invoiceOf(month, 1), { settled: () => month.settled }, { terms, ...options });
}

test('reversals and padding to the minimum have rows of their own', async () => {
  const skus = { calls: { measure: 'sum', price: '2' }, vm: { measure: 'time', price: '6', minimumSeconds: 600 } };
  const reversal = event('usage.reversal', at('01-06'), { sku: 'calls', quantity: 3 });
  const month = await billed(skus, {}, [
    count('a calls 10', '01-05'),
    reversal,
    interval('a vm', '01-05T00:00', '01-05T00:01'),
  ]);
  expect((await explain(month)).lines[0]?.meters.map(({ rows }) => said(rows))).toEqual([
    ['Usage at list price: 20', 'Taken back by reversals: -6'],
    ['Usage at list price: 0.1', 'Short runs padded to the minimum: 0.9'],
  ]);
});

test.each([
  [{ roundUp: 'hour' }, [['Each resource rounded up to whole hours: 1']]],
  [{ unit: 'VM' }, [['Change in billable usage and its price: -1'], ['Change in billable usage and its price: 1.5']]],
])('a correction for a backdated %j says so', async (edit, rows) => {
  const outputs: OutputEvent[] = [];
  const pipeline = await Pipeline.open({ onEvent: (output) => void outputs.push(output), withRecords: true });
  const configure = (vm: object) =>
    pipeline.configure(readConfig({ timeZone: 'UTC', skus: { vm: { price: '2', ...vm } } }));
  await configure({});
  await pipeline.tick(secondsOf(at('01-06')));
  await pipeline.accept([readEvent(interval('a vm', '01-05T00:00', '01-05T00:30'))], () => expect.unreachable());
  await pipeline.tick(secondsOf(at('02-02')));
  await configure({ ...edit, ...('unit' in edit && { price: '3' }) });
  await pipeline.tick(secondsOf(at('03-02')));
  const { invoices, settled } = sorted(outputs);
  const { lines } = await explainInvoice(invoiceOf({ invoices }, 2), { settled: () => settled });
  expect(lines[1]?.meters.map((meter) => said(meter.rows)).sort()).toEqual(rows);
});

test('each rate is a meter, and a bill can be split by project', async () => {
  const rates = [{ where: { model: 'large' }, price: '3' }];
  const tokens = { measure: 'sum', dimensions: ['model', 'project'], price: '1', rates };
  const used = (quantity: number, dimensions: object) =>
    event('usage.count', at('01-05'), { sku: 'tokens', quantity, dimensions });
  const events = [
    used(5, { model: 'large', project: 'lab' }),
    used(2, { model: 'large' }),
    used(4, { project: 'web' }),
  ];
  const month = await billed({ tokens }, {}, events);
  expect((await explain(month, { groupBy: 'project' })).lines[0]?.meters).toMatchObject([
    { amount: '4.00', groups: [{ value: 'web', quantity: '4', amount: '4' }] },
    {
      where: { model: 'large' },
      amount: '21.00',
      groups: [
        { value: 'lab', amount: '15' },
        { value: null, amount: '6' },
      ],
    },
  ]);
  expect((await focusRows(month)).map(({ Tags, BilledCost }) => `${Tags} ${BilledCost}`).sort()).toEqual([
    '{"model":"large","project":"lab"} 15.00',
    '{"model":"large"} 6.00',
    '{"project":"web"} 4.00',
  ]);
});

test('a discount, a minimum that counts the plan, and surcharges by step and at their minimum', async () => {
  const subscriptions = {
    off: { type: 'discount', percent: '10', ...term },
    least: { type: 'minimum', amount: '200', counts: ['plan_fee'], ...term },
    support: { type: 'surcharge', steps: [{ upTo: 100, percent: '10' }, { percent: '5' }], ...term },
    urgent: { type: 'surcharge', steps: [{ percent: '1' }], minimum: '5', ...term },
  };
  const plans = { pro: { fee: '30', includes: { calls: 20 } } };
  const month = await billed(
    { calls: { measure: 'sum', price: '1' } },
    { plan: 'pro', subscriptions },
    [count('a calls 120', '01-05')],
    '02-02',
    { plans },
  );
  const { lines } = await explain(month);
  expect((await explain(withoutTrace(month))).lines).toEqual(lines);
  expect(lines.map(({ meters, rows }) => said(meters[0]?.rows ?? rows))).toEqual([
    ['Usage at list price: 120', 'Included in plan pro: -20'],
    ['10% of the usage that it applies to: -10'],
    ['Minimum for the period: 200', 'Less usage after discounts: -90', 'Less the fees that count towards it: -30'],
    ['10% of the usage fee: 10', '5% of the usage fee above 100: 3.5'],
    ['1% of the usage fee: 1.7', 'Raised to its minimum: 3.3'],
    ['Plan pro: 30'],
  ]);
});

test('an allowance is valued at the prices of its own term', async () => {
  const calls = { measure: 'sum', tiers: { mode: 'graduated', steps: [{ price: '1' }] } };
  const changes = [{ from: '2026-01-10', tiers: { mode: 'graduated', steps: [{ price: '5' }] } }];
  const pack = { type: 'pack', sku: 'calls', quantity: 10, start: '2026-01-15', months: 1 };
  const month = await billed({ calls: { ...calls, changes } }, { subscriptions: { pack } }, [
    count('a calls 10', '01-05'),
    count('b calls 10', '01-20'),
  ]);
  expect(said((await explain(month)).lines[0]?.meters[0]?.rows)).toEqual([
    'Usage at list price: 10',
    'Usage at list price: 50',
    'Included in pack pack: -50',
  ]);
  const rows = await focusRows(month);
  expect(rows.map(({ ResourceId, ListCost, BilledCost }) => [ResourceId, ListCost, BilledCost])).toEqual([
    ['b', '50.0', '0.0'],
    ['a', '10.0', '10.00'],
  ]);
});

test('a surcharge is explained by the steps that it had, with no configuration at hand', async () => {
  const support = { type: 'surcharge', steps: [{ upTo: 100, percent: '10' }, { percent: '5' }], ...term };
  const month = await billed({ calls: { measure: 'sum', price: '1' } }, { subscriptions: { support } }, [
    count('a calls 120', '01-05'),
  ]);
  const rowsOf = async (from: Billed) => said((await explain(from, { terms: undefined })).lines[1]?.rows);
  expect(await rowsOf(month)).toEqual(['10% of the usage fee: 10', '5% of the usage fee above 100: 1']);
  expect(await rowsOf(withoutTrace(month))).toEqual(['On the usage fee after discounts and true-up: 11']);
});

test('a level whose price changes says what each stretch counts for', async () => {
  const seats = { measure: 'max', price: '0', changes: [{ from: '2026-04-04', price: '10' }] };
  const { invoices, settled } = await billed({ seats }, {}, [count('a seats 100', '04-01')], '05-02');
  const [line] = (await explainInvoice(invoiceOf({ invoices }, 1), { settled: () => settled })).lines;
  expect([line.amount, ...line.notes]).toEqual([
    '900.00',
    `seats was 100 from ${at('04-01')} to ${at('04-04')}, and counts for 10% of that.`,
    `seats was 100 from ${at('04-04')} to ${at('05-01')}, and counts for 90% of that.`,
  ]);
});
