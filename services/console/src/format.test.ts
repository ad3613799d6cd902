import { expect, test } from 'vitest';
import { axisLabels, dataOf } from './charts/plot.ts';
import { tile } from './charts/slots.ts';
import { brief, dateTime, money, offset, period } from './format.ts';
import { withSample } from './samples.ts';

test.each([
  ['1234.5', 'USD', '$1,234.50'],
  ['-0.20000000', 'USD', '−$0.20'],
  ['-0.00', 'USD', '$0.00'],
  ['0.00000001', 'EUR', '€0.00000001'],
  ['123456789012345678901234.57', 'USD', '$123,456,789,012,345,678,901,234.57'],
  ['1500', 'JPY', '¥1,500'],
  ['10.500', 'IQD', 'IQD\u00a010.500'],
])('%s %s reads %s', (amount, currency, text) => expect(money(amount, currency)).toBe(text));

test.each([
  ['1646', '1,646'],
  ['2.125', '2.125'],
  ['0.6729475101', '≈0.673'],
  ['0.0000012345', '≈0.00000123'],
])('a quantity of %s reads %s', (quantity, text) => expect(brief(quantity)).toBe(text));

test('an instant stays on the wall clock that it was written in', () => {
  const instant = '2026-12-31T23:15:00+05:45';
  expect([dateTime(instant), offset(instant)]).toEqual(['Dec 31, 2026, 23:15', 'UTC+05:45']);
  expect(period('2026-12-01T00:00:00Z', '2027-01-01T00:00:00Z')).toBe('Dec 1, 2026 – Jan 1, 2027');
});

test('a chart has a slot for each hour of a day of 25, with or without usage', () => {
  const item = { start: '2026-11-01T01:00:00-05:00', end: '2026-11-01T02:00:00-05:00' };
  const span = { start: '2026-11-01T00:00:00-04:00', end: '2026-11-02T00:00:00-05:00' };
  const tiles = tile(span, 'hour', 'America/New_York', [item]);
  expect(tiles).toHaveLength(25);
  expect(tiles.slice(1, 4)).toEqual([
    { start: '2026-11-01T01:00:00-04:00' },
    { start: item.start, item },
    { start: item.end },
  ]);
});

test('a discount hangs below the axis, and hides no bar', () => {
  const series = [['100'], ['-30'], ['20']].map((values) => ({ values }));
  expect(dataOf({ kind: 'bars', slots: [{}], series })).toEqual([[0], [120], [-30], [100]]);
  expect(axisLabels([-0.5, 0, 0.5], '$')).toEqual(['−$0.50', '$0.00', '$0.50']);
  expect(axisLabels([-2000, 0, 500], '€')).toEqual(['−€2K', '€0', '€500']);
});

test('throughput follows from the totals, and starts again after a pause or a rebuild', () => {
  const status = (seconds, accepted) => ({
    readAt: new Date(seconds * 1000).toISOString(),
    totals: { accepted, duplicate: 5, rejected: 1 },
    partitions: [],
  });
  const rates = (...reads) =>
    reads.reduce((samples, read) => withSample(samples, status(...read)), []).map((one) => one.perSecond);
  expect(rates([0, 100], [2, 121], [2, 121], [4, 180])).toEqual([null, 10.5, 20]);
  expect(rates([0, 100], [60, 500])).toEqual([null]);
  expect(rates([0, 100], [2, 0])).toEqual([null]);
});
