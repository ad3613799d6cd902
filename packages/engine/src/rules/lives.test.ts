import { describe, expect, test } from 'vitest';
import { Session, arriving, billed, config, january, state } from './support.ts';

const skus = { vm: { price: 1, stoppedPrice: 0 }, disk: { price: 0.1 } };
const vm = { items: { vm: 1 } };
const from = (source, event) => ({ ...event, source });

describe('states', () => {
  test.each([
    [
      'created starts a new life: 5 h + 3 h',
      [
        state('01-10', 'created', vm),
        state('01-10 05:00', 'deleted'),
        state('01-12', 'created', vm),
        state('01-12 03:00', 'deleted'),
      ],
      ['8.00'],
    ],
    [
      'a new life inherits no items',
      [state('01-10', 'running', vm), state('01-10 05:00', 'created'), state('01-12', 'deleted')],
      ['5.00', 'items_missing'],
    ],
    [
      'running after deleted accrues nothing',
      [state('01-10', 'running', vm), state('01-10 02:00', 'deleted'), state('01-20', 'running', vm)],
      ['2.00', 'state_after_delete'],
    ],
    [
      'sequence orders a replacement within one second',
      [
        state('01-10', 'running', vm),
        state('01-10 01:00', 'deleted', { sequence: -1 }),
        state('01-10 01:00', 'created', { items: { vm: 2 }, sequence: 10 }),
        state('01-10 02:00', 'deleted'),
      ],
      ['3.00'],
    ],
    [
      'without it the resource stays deleted',
      [state('01-10', 'running', vm), state('01-10 01:00', 'deleted'), state('01-10 01:00', 'created', vm)],
      ['1.00', 'ambiguous_states'],
    ],
    ['a life of no length is not ambiguous', [state('01-10', 'created', vm), state('01-10', 'deleted')], ['0.00']],
    [
      'sequence 9 comes before sequence 10',
      [
        state('01-10', 'running', vm),
        state('01-10 01:00', 'stopped', { sequence: 9 }),
        state('01-10 01:00', 'running', { sequence: 10 }),
        state('01-10 04:00', 'deleted'),
      ],
      ['4.00'],
    ],
    [
      'created and running in one second need their items once',
      [state('01-10', 'created'), state('01-10', 'running', vm), state('01-10 01:00', 'deleted')],
      ['1.00'],
    ],
    [
      'a stop that keeps the items needs none to resume',
      [
        state('01-10', 'running', vm),
        state('01-10 01:00', 'stopped'),
        state('01-15', 'running'),
        state('01-15 01:00', 'deleted'),
      ],
      ['2.00'],
    ],
    [
      'a stop that dropped some is remembered for days',
      [
        state('01-10', 'running', { items: { vm: 1, disk: 0 } }),
        state('01-10 01:00', 'stopped', { items: { disk: 1 } }),
        state('01-12', 'stopped'),
        state('01-14 01:00', 'running'),
        state('01-14 05:00', 'deleted'),
      ],
      ['11.00', 'items_missing'],
    ],
    [
      "a second producer's items end the first's",
      [
        from('compute', state('01-10', 'running', vm)),
        from('storage', state('01-10 01:00', 'running', { items: { disk: 1 } })),
        state('01-10 11:00', 'deleted'),
      ],
      ['2.00', 'items_dropped'],
    ],
  ])('%s', async (_, events, expected) => {
    expect(await january(config({}, skus), events)).toEqual(expected);
    expect(await january(config({}, skus), [...events, ...events].reverse())).toEqual(expected);
  });

  test('a late created brings the states after it to life', async () => {
    const events = [
      state('01-10', 'running', vm),
      state('01-10 01:00', 'deleted'),
      state('01-20 02:00', 'running', { items: { vm: 3 } }),
      state('01-20 04:00', 'deleted'),
      arriving('02-05', state('01-20', 'created', vm)),
    ];
    const { invoices } = await billed(config(), events, '03-02');
    expect(invoices).toEqual({ '02-01': 'usage_fee 1.00', '03-01': 'usage_correction(01-01) 8.00' });
  });

  test('a delete that the horizon delays does not end a later life', async () => {
    const events = [
      state('01-01', 'running', vm),
      state('01-03', 'created', vm),
      arriving('01-10', state('01-02', 'deleted')),
      state('01-11', 'deleted'),
    ];
    expect(await january(config({}, {}, { acceptLateDays: 5 }), events)).toEqual(['240.00', 'too_late']);
  });

  test('a name that is used again and again keeps only its recent lives', async () => {
    const session = await Session.open(config({}, {}, { acceptLateDays: 0 }));
    for (const month of ['01', '02', '03', '04', '05', '06']) {
      await session.at(`${month}-10`, state(`${month}-10`, 'created', vm), state(`${month}-10 01:00`, 'deleted'));
    }
    await session.at('06-20', state('06-20', 'running', vm));
    await session.at('07-02');
    session.pipeline.commit();
    const [stored] = await session.pipeline.stores.windowing.get('usage:acme', ['deleted:a']);
    expect(JSON.parse(stored)).toHaveLength(3);
    expect(new Set(Object.values(session.invoices))).toEqual(new Set(['usage_fee 1.00']));
  });
});
