import { describe, expect, test } from 'vitest';
import { Session, arriving, billed, config, count, held, holding, payment } from './support.ts';

const balance = { payment: 'balance' };

describe('an invoice of 100 for January, due on 3 March', () => {
  const [grace, frozen] = ['grace 03-03 100.00', 'frozen 03-18 100.00'];
  const once = payment('03-10', 50);
  test.each([
    ['unpaid', [], [grace, frozen, 'released 04-02 100.00']],
    ['paid in its last second', [payment('03-03', 100)], []],
    ['paid a second late', [payment('03-03 00:00:01', 100)], [grace, 'cleared 03-03 00:00:01 0.00']],
    [
      'paid in part, which resets no timer',
      [payment('03-10', 60)],
      [grace, 'frozen 03-18 40.00', 'released 04-02 40.00'],
    ],
    ['a payment counts once', [once, once], [grace, 'frozen 03-18 50.00', 'released 04-02 50.00']],
    ['paid as it would freeze', [payment('03-18', 100)], [grace, 'cleared 03-18 0.00']],
    [
      'a payment reported late clears at its own time',
      [arriving('03-20', payment('03-10', 100))],
      [grace, frozen, 'cleared 03-10 0.00'],
    ],
  ])('%s', async (_, payments, steps) => {
    expect((await billed(config(), [count('01-10', 100), ...payments], '05-01')).arrears).toEqual(steps);
  });

  test('a correction that lowers it counts at once, and not again with its invoice', async () => {
    const events = [held('01-10', '01-11'), arriving('02-25 09:30', held('01-10', '01-11', 0, { revision: 1 }))];
    const outputs = await billed(config({ dueDays: 20 }), events, '04-01');
    expect(outputs.arrears).toEqual(['grace 02-21 24.00', 'cleared 02-25 09:00 0.00']);
  });

  test('due days are local, and grace days are 24 h', async () => {
    const account = { timeZone: 'America/New_York', dueDays: 5, graceDays: 3 };
    const { arrears } = await billed(config(account), [count('02-10', 1)], '03-15');
    expect(arrears).toEqual(['grace 03-06 1.00', 'frozen 03-09 01:00 1.00']);
  });
});

describe('a balance of 10', () => {
  const fee = { type: 'one-time', price: 25, start: '2026-01-20' };
  const commitment = { type: 'commitment', sku: 'calls', quantity: 25, rate: 1 };
  test.each([
    ['runs out in the 11th hour', {}, [held('01-10', '01-11')], 'grace 01-10 11:00 1.00'],
    ['pays tax as it goes: 10 x 1.09', { taxRate: 0.09 }, [held('01-10', '01-11')], 'grace 01-10 10:00 0.90'],
    [
      'pays the rounded bill so far: 0.004 + 0.004',
      {},
      [count('01-09', 10), count('01-10', '0.004'), count('01-11', '0.004')],
      'grace 01-11 01:00 0.01',
    ],
    ['pays a fee on its date, with no usage', holding({ fee }), [], 'grace 01-20 15.00'],
    ['pays a commitment at the end', holding({ commitment }), [], 'grace 02-01 15.00'],
    [
      'pays a minimum at the end',
      holding({ m: { type: 'minimum', amount: 25 } }),
      [payment('02-01 00:30', 15)],
      'grace 02-01 15.00',
    ],
    [
      'pays late usage as of the latest settled hour',
      {},
      [arriving('01-20 09:30', count('01-10', 12))],
      'grace 01-20 09:00 2.00',
    ],
    ['pays for a closed period with the next invoice', {}, [arriving('02-10', count('01-10', 12))], 'grace 03-01 2.00'],
  ])('%s', async (_, account, events, first) => {
    const { arrears } = await billed(config({ ...account, ...balance }), [payment('01-01', 10), ...events], '03-02');
    expect(arrears[0]).toBe(first);
  });

  test.each([[0], [300]])(
    'is topped up in time as an hour ends, with a settle delay of %i s',
    async (settleDelaySeconds) => {
      const events = [payment('01-01', 10), held('01-10', '01-10 11:00'), payment('01-10 11:00', 1)];
      expect((await billed(config(balance, {}, { settleDelaySeconds }), events)).arrears).toEqual([]);
    },
  );

  test('pays a fee once, though the billing day changes before any usage', async () => {
    const session = await Session.open(config(holding({ fee }, balance)));
    await session.at('01-01', payment('01-01', 10));
    await session.edit('01-25', config(holding({ fee }, { ...balance, billingDay: 15 })));
    await session.at('03-20');
    expect(await session.read((view) => view.summary().balance)).toBe('-15.00');
  });

  test('keeps being billed after its release', async () => {
    const outputs = await billed(config({ ...balance, graceDays: 1, retentionDays: 1 }), [
      payment('01-01', 10),
      held('01-10', '01-20'),
    ]);
    expect(outputs.arrears.map((step) => step.slice(0, step.lastIndexOf(' ')))).toEqual([
      'grace 01-10 11:00',
      'frozen 01-11 11:00',
      'released 01-12 11:00',
    ]);
    expect(outputs.invoices).toEqual({ '02-01': 'usage_fee 240.00' });
  });
});
