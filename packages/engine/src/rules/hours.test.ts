import { describe, expect, test } from 'vitest';
import { Session, arriving, billed, config, count, held, short } from './support.ts';

test.each([
  ['America/New_York', '2026-03-08T00:00:00-05:00', '2026-03-09T00:00:00-04:00', 23, [3600]],
  ['America/New_York', '2026-11-01T00:00:00-04:00', '2026-11-02T00:00:00-05:00', 25, [3600]],
  ['Australia/Lord_Howe', '2026-10-04T00:00:00+10:30', '2026-10-05T00:00:00+11:00', 23, [3600, 5400]],
  ['Asia/Kathmandu', '2026-01-10T00:00:00Z', '2026-01-10T01:00:00Z', 2, [900, 2700]],
])('%s from %s to %s has %i hours', async (timeZone, from, to, hours, lengths) => {
  const settled = (await billed(config({ timeZone }), [held(from, to)], '12-01')).of('period.settled');
  expect(settled).toHaveLength(hours);
  expect([...new Set(settled.flatMap(({ records }) => records.map(({ seconds }) => seconds)))]).toEqual(lengths);
});

describe('records', () => {
  const minute = (index: number) => `01-10 09:${String(index).padStart(2, '0')}`;
  const minutes = (length: number) =>
    Array.from({ length }, (_, index) => held(minute(index), minute(index + 1), index + 1));
  const steps = [{ upTo: 1, price: 3 }, { price: 2 }];

  test.each([
    [
      'an upgrade gives two',
      {},
      [held('01-10 09:00', '01-10 09:30', 2), held('01-10 09:30', '01-10 10:00', 4)],
      ['01-10 09:00 1800s 2 x 1 = 1', '01-10 09:30 1800s 4 x 1 = 2'],
    ],
    [
      'so does a price change',
      { vm: { price: 1, changes: [{ from: '2026-01-10T09:15:00Z', price: 2 }] } },
      [held('01-10 09:00', '01-10 10:00')],
      ['01-10 09:00 900s 1 x 1 = 0.25', '01-10 09:15 2700s 1 x 2 = 1.5'],
    ],
    [
      'an unpriced state gives none more',
      {},
      [held('01-10 09:00', '01-10 09:30'), held('01-10 09:30', '01-10 10:00', 1, { state: 'stopped' })],
      ['01-10 09:00 3600s 1 x 1 = 1'],
    ],
    [
      'amounts have 8 decimals: 1 / 3600',
      {},
      [held('01-10 09:00', '01-10 09:00:01')],
      ['01-10 09:00 1s 1 x 1 = 0.00027778'],
    ],
    ['13 stretches fold: mean of 1..13 = 7, 7 x 780 / 3600', {}, minutes(13), ['01-10 09:00 780s 7 x 1 = 1.51666667']],
    [
      'a monthly price shows by the hour: 7.44 / 744',
      { vm: { per: 'month', price: 7.44 } },
      [held('01-10 09:00', '01-10 10:00')],
      ['01-10 09:00 3600s 1 x 0.01 = 0.01'],
    ],
    [
      'tiers show their first step',
      { calls: { measure: 'sum', tiers: { mode: 'graduated', steps } } },
      [count('01-10 09:10', 2), count('01-10 09:20', 3)],
      ['01-10 09:00 0s 5 x 3 = 15'],
    ],
    [
      'a package shows its price for one unit: 2 / 1000',
      { calls: { measure: 'sum', package: { size: 1000, price: 2 } } },
      [count('01-10 09:10', 5)],
      ['01-10 09:00 0s 5 x 0.002 = 0.01'],
    ],
    [
      'max shows what each hour adds: 3, 8 - 3',
      { calls: { measure: 'max', price: 1 } },
      [count('01-10', 3), count('01-11', 8), count('01-12', 5)],
      ['01-10 0s 3 x 1 = 3', '01-11 0s 5 x 1 = 5'],
    ],
  ])('%s', async (_, skus, events, records) => {
    expect((await billed(config({}, skus), events)).records).toEqual(records);
  });

  test('12 stretches do not fold', async () => {
    expect((await billed(config(), minutes(12))).records).toHaveLength(12);
  });

  test('a large hour comes in numbered parts', async () => {
    const fleet = Array.from({ length: 3000 }, (_, index) =>
      held('01-10', '01-10 01:00', 1, { resource: `vm-${index}` }),
    );
    const parts = (await billed(config(), fleet)).of('period.settled');
    expect(parts.map(({ part, parts: of }) => `${part}/${of}`)).toEqual(['1/2', '2/2']);
    expect(new Set(parts.flatMap(({ records }) => records.map(({ resource }) => resource))).size).toBe(3000);
  });
});

describe('settling', () => {
  const first = held('01-10 09:00', '01-10 09:30');
  const revisions = async (skus: object, events: object[]) =>
    (await billed(config({}, skus), events))
      .of('period.settled')
      .map(({ start, revision, records }) => `${short(start)} r${revision} ${records.length}`);

  test.each([
    ['usage within the settle delay is on time', arriving('01-10 10:04:59', held('01-10 09:30', '01-10 10:00')), []],
    [
      'later usage raises the revision',
      arriving('01-10 10:05', held('01-10 09:40', '01-10 10:00')),
      ['01-10 09:00 r1 2'],
    ],
    ['a repeat raises none', arriving('01-11', held('01-10 09:00', '01-10 09:30')), []],
    [
      'nor does a revision that changes no record',
      arriving('01-11', held('01-10 09:00', '01-10 09:10', 1, { revision: 3 })),
      [],
    ],
    [
      'a refund leaves an empty revision',
      arriving('01-11', held('01-10 09:00', '01-10 10:00', 0, { revision: 1 })),
      ['01-10 09:00 r1 0'],
    ],
  ])('%s', async (_, second, later) => {
    expect(await revisions({}, [first, second])).toEqual(['01-10 09:00 r0 1', ...later]);
  });

  test.each([['max'], ['unique']])('a late earlier count of a %s SKU moves the record to its hour', async (measure) => {
    const events = [count('01-11', 5, { key: 'ann' }), arriving('01-12', count('01-10', 5, { key: 'ann' }))];
    expect(await revisions({ calls: { measure, price: 1 } }, events)).toEqual([
      '01-11 r0 1',
      '01-10 r0 1',
      '01-11 r1 0',
    ]);
  });

  test('a period is not closed before its last hour is settled', async () => {
    const session = await Session.open(config({}, {}, { settleDelaySeconds: 7200, closeDelaySeconds: 0 }));
    await session.at('01-31 23:00', held('01-31 23:00', '02-01'));
    await session.at('02-01 01:59:59');
    expect(session.events).toEqual([]);
    await session.at('02-01 02:00');
    expect(session.invoices).toEqual({ '02-01': 'usage_fee 1.00' });
  });
});
