import { expect, test } from 'vitest';
import {
  Session,
  arriving,
  at,
  billed,
  config,
  count,
  event,
  held,
  holding,
  january,
  reversal,
  state,
} from './support.ts';

const rated = (more = {}) => ({
  price: 1,
  dimensions: ['region', 'project'],
  rates: [{ where: { region: 'eu' }, price: 10 }],
  ...more,
});
const skus = { vm: rated(), calls: rated({ measure: 'sum' }) };
const [eu, us] = [{ dimensions: { region: 'eu' } }, { dimensions: { region: 'us' } }];
const hour = (quantity, more) => held('01-10', '01-10 01:00', quantity, more);

test.each([
  [
    'never split a timeline: a tie goes to those that sort first',
    skus,
    [hour(1, us), hour(1, eu)],
    ['10.00', 'ambiguous_resource'],
  ],
  ['but the larger quantity still wins', skus, [hour(2, us), hour(1, eu)], ['2.00', 'ambiguous_resource']],
  [
    'that are not declared break no tie',
    skus,
    [hour(1, { dimensions: { a: '1', region: 'us' } }), hour(1, eu)],
    ['10.00', 'ambiguous_resource'],
  ],
  ['of a higher revision are a correction', skus, [hour(1, eu), hour(1, { ...us, revision: 1 })], ['1.00']],
  [
    'that differ in a late interval are warned of',
    skus,
    [hour(1, us), arriving('01-20', hour(1, eu))],
    ['10.00', 'ambiguous_resource'],
  ],
  [
    'that differ between two states of one moment are warned of',
    skus,
    [us, eu].map((more) => state('01-10', 'running', { items: { vm: 1 }, expires: '2026-01-10T01:00:00Z', ...more })),
    ['10.00', 'ambiguous_resource'],
  ],
  [
    'that differ between a state and an interval are warned of',
    skus,
    [hour(1, us), state('01-10', 'running', { items: { vm: 1 }, expires: '2026-01-10T01:00:00Z', ...eu })],
    ['10.00', 'ambiguous_resource'],
  ],
  [
    'stay with a state until it gives others',
    skus,
    [
      state('01-10', 'running', { items: { vm: 1 }, ...eu }),
      state('01-10 01:00', 'running', { items: { vm: 2 } }),
      state('01-10 02:00', 'running', us),
      state('01-10 03:00', 'deleted'),
    ],
    ['32.00'],
  ],
  [
    'choose the usage that a reversal takes',
    skus,
    [count('01-10', 5, eu), count('01-11', 5), reversal('01-12', 2, eu)],
    ['35.00'],
  ],
  [
    'in another spelling are warned of',
    skus,
    [count('01-10', 5, { dimensions: { Region: 'eu' } })],
    ['5.00', 'dimension_undeclared'],
  ],
  [
    'give each rate its own rounding',
    { vm: rated({ roundUp: 'hour' }) },
    [held('01-10', '01-10 00:10', 1, eu), held('01-11', '01-11 00:10')],
    ['11.00'],
  ],
  [
    'its own peak',
    { calls: rated({ measure: 'max' }) },
    [count('01-10', 5, eu), count('01-11', 3), count('01-12', 4, us)],
    ['54.00'],
  ],
  [
    'and its own keys',
    { calls: rated({ measure: 'unique' }) },
    [eu, eu, us, {}].map((more) => count('01-10', 1, { key: 'ann', ...more })),
    ['11.00'],
  ],
  [
    "come from another system's properties",
    { calls: rated({ measure: 'sum', event: { type: 'request', dimensionProperties: { region: '$.place.area' } } }) },
    [event('request', '01-10', { place: { area: 'eu' } }), event('request', '01-10', {})],
    ['11.00'],
  ],
])('dimensions %s', async (_, defined, events, expected) => {
  expect(await january(config({}, defined), events)).toEqual(expected);
  expect(await january(config({}, defined), [...events, ...events].reverse())).toEqual(expected);
});

test('a reservation covers the dearest rate first', async () => {
  const account = holding({ r: { type: 'reservation', sku: 'vm', count: 1, rate: 0.5 } });
  expect(await january(config(account, skus), [hour(1, us), hour(1, { resource: 'b', ...eu })])).toEqual(['1.00']);
});

test('past 1,000 sets, usage keeps its rate and loses its labels', async () => {
  const events = Array.from({ length: 1005 }, (_, index) =>
    count('01-10', 1, { dimensions: { region: 'eu', project: `p${1000 + index}` } }),
  );
  const outputs = await billed(config({}, skus), events);
  const records = outputs.of('period.settled').flatMap((settled) => settled.records);
  expect(records.filter(({ dimensions }) => dimensions)).toHaveLength(1000);
  expect(records.find(({ dimensions }) => !dimensions)).toMatchObject({
    quantity: '5',
    amount: '50',
    where: { region: 'eu' },
  });
  expect([outputs.invoices, outputs.warnings]).toEqual([{ '02-01': 'usage_fee 10050.00' }, ['too_many_dimensions']]);
});

test('a rate that is added later prices the usage before it, and usage can be grouped', async () => {
  const session = await Session.open(config({}, { calls: rated({ measure: 'sum', rates: undefined }) }));
  const lab = (region) => ({ dimensions: { region, project: 'lab' } });
  await session.at('01-10', count('01-10', 5, lab('eu')), count('01-10', 2, lab('us')), count('01-10', 1, eu));
  await session.edit('01-20', config({}, skus));
  await session.at('02-02');
  expect(session.invoices).toEqual({ '02-01': 'usage_fee 62.00' });
  const [month] = await session.read((view) =>
    view.usage({ start: at('01-01'), end: at('02-01') }, 'month', ['project']),
  );
  expect(month.meters.map(({ dimensions, amount }) => [dimensions, amount])).toEqual([
    [{}, '10'],
    [{ project: 'lab' }, '52'],
  ]);
});
