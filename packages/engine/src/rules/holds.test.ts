import { describe, expect, test } from 'vitest';
import { approval, hold, ledgersOn } from './books-support.ts';
import { Session, arriving, billed, config, count, holding, payment, reversal, short } from './support.ts';

const issued = (outputs) =>
  outputs.of('invoice.issued').map(({ total, issuedAt, dueAt }) => `${total} ${short(issuedAt)} due ${short(dueAt)}`);
const usage = [count('01-05', 100), count('02-05', 151)];

test.each([
  [{ above: 100 }, 1, 'above 100'],
  [{ above: 151 }, 2, undefined],
  [{ growthPercent: 50 }, 1, "more than 50% above the last invoice's 100.00"],
  [{ growthPercent: 51 }, 2, undefined],
  [{ always: true }, 0, 'are reviewed'],
  [{ unpriced: true }, 2, undefined],
])('invoices of 100 and 151 under the review %j: %i are issued', async (review, invoices, cause) => {
  const outputs = await billed(config({ review }), usage, '03-10');
  expect(outputs.of('invoice.issued')).toHaveLength(invoices);
  expect(outputs.of('warning.raised')).toMatchObject(
    cause ? [{ code: 'invoice_held', message: expect.stringContaining(cause) }] : [],
  );
});

test('usage with no price holds an invoice, which is issued with the price that it has by its approval', async () => {
  const account = { review: { unpriced: true } };
  const session = await Session.open(config(account));
  await session.at('01-05', count('01-05', 7, { sku: 'gpu' }));
  await session.edit('02-03', config(account, { gpu: { measure: 'sum', price: 2 } }));
  await session.at('02-03', approval('02-03'));
  expect([session.warnings, session.invoices]).toEqual([['unpriced', 'invoice_held'], { '02-01': 'usage_fee 14.00' }]);
});

test('later periods wait behind a held invoice, and are then judged by themselves', async () => {
  const events = [...usage, count('03-05', 1), hold('01-20'), approval('04-10'), approval('04-12')];
  const outputs = await billed(config({ dueDays: 5, graceDays: 99, review: { above: 120 } }), events, '04-20');
  expect(issued(outputs)).toEqual(['100.00 04-10 due 04-15', '151.00 04-12 due 04-17', '1.00 04-12 due 04-17']);
  expect([outputs.warnings, outputs.arrears]).toEqual([['invoice_held', 'invoice_held'], ['grace 04-15 100.00']]);
});

test('a held invoice is a draft that follows late usage, and has no entries until it is issued', async () => {
  const session = await Session.open(config({ dueDays: 14 }));
  await session.at('01-05', count('01-05', 1000), hold('01-05'));
  await session.at('02-04', reversal('01-06', 400));
  await session.at('02-17 09:00');
  const [summary, draft] = await session.read(async (view) => [view.summary(), await view.draft()]);
  expect(summary).toMatchObject({ invoices: 0, hold: { cause: 'looks high', since: '2026-02-01T01:00:00Z' } });
  expect(await ledgersOn(session)).toEqual({});
  await session.at('02-17 09:00', approval('02-17 09:00'));
  expect([session.of('invoice.issued'), issued(session)]).toMatchObject([[draft], ['600.00 02-17 09:00 due 03-03']]);
  expect(await ledgersOn(session, '01-31')).toEqual({ 'assets:unbilled': '600', 'revenue:calls': '-600' });
  expect(await session.read((view) => view.summary().hold)).toBeNull();
});

test('an invoice issued 16 days after its period has its 14 days to pay', async () => {
  const outputs = await billed(config({ dueDays: 14 }, {}, { closeDelaySeconds: 16 * 86_400 }), [usage[0]], '03-04');
  expect([issued(outputs), outputs.arrears]).toEqual([['100.00 02-17 due 03-03'], ['grace 03-03 100.00']]);
});

describe('an approval with no invoice waiting', () => {
  test('lifts a hold that was asked for', async () => {
    const outputs = await billed(config(), [usage[0], hold('01-10'), approval('01-11')]);
    expect([issued(outputs), outputs.warnings]).toEqual([['100.00 02-01 01:00 due 03-03'], []]);
  });

  test('is otherwise rejected, and approves no later one', async () => {
    const outputs = await billed(config({ review: { always: true } }), [usage[0], approval('01-11')]);
    expect(outputs.of('event.rejected')).toMatchObject([
      { code: 'invalid_event', reason: expect.stringContaining('no invoice that is held') },
    ]);
    expect(issued(outputs)).toEqual([]);
  });
});

test('a balance is deducted as usual while its invoices are held, and the approval moves nothing', async () => {
  const account = holding({ minimum: { type: 'minimum', amount: 120 } }, { payment: 'balance', graceDays: 99 });
  const events = [payment('01-01', 250), ...usage];
  const session = await Session.open(config(account));
  await session.at('01-01', hold('01-01'), ...events);
  const balances = [];
  for (const step of [[], [approval('03-10')]]) {
    await session.at('03-10', ...step);
    balances.push(await session.read((view) => view.summary().balance));
  }
  expect([balances, session.arrears]).toEqual([['-21.00', '-21.00'], ['grace 02-05 01:00 21.00']]);
  expect(session.invoices).toEqual((await billed(config(account), events, '03-10')).invoices);
});

test('a correction that lowers an invoiced period counts while the next invoice is held', async () => {
  const events = [
    count('01-05', 1000),
    payment('02-02', 600),
    hold('02-10'),
    arriving('03-02', reversal('01-06', 400)),
  ];
  expect((await billed(config(), events, '05-01')).arrears).toEqual([]);
});
