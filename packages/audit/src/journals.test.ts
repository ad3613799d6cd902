import { decodeEvent, readConfig } from '@meterline/contracts';
import { Pipeline } from '@meterline/engine';
import { expect, test } from 'vitest';
import { checkJournals, checkLedgerMonths } from './journals.ts';

/** The stores after an invoice of 30, and a way to change one of month-close's documents. */
async function invoiced() {
  const pipeline = await Pipeline.open({ onEvent: () => undefined });
  await pipeline.configure(readConfig({ timeZone: 'UTC', skus: { calls: { measure: 'sum', price: '3' } } }));
  const envelope = { specversion: '1.0', id: '1', source: 'test', type: 'usage.count', subject: 'acme' };
  const event = { ...envelope, time: '2026-01-10T00:00:00Z', data: { sku: 'calls', quantity: '10' } };
  await pipeline.accept([decodeEvent(JSON.stringify(event))], () => expect.unreachable());
  await pipeline.tick(Date.parse('2026-02-02T00:00:00Z') / 1000);
  pipeline.commit();
  const { stores } = pipeline;
  const change = async (key, field, edit) => {
    const [text] = await stores.monthClose.get(key, [field]);
    stores.monthClose.apply([{ key, field, value: edit(text) }]);
  };
  const found = async () =>
    (await checkJournals(stores)).problems.map(({ account, detail }) => `${account}: ${detail}`);
  return { stores, change, found };
}

test('sound books have no problem', async () => {
  const { stores } = await invoiced();
  expect([await checkJournals(stores), await checkLedgerMonths(stores)]).toEqual([{ problems: [], unchecked: 0 }, []]);
});

test.each([
  ['books:acme', 'entry:1', (text) => text.replace('"-30', '"-31'), 'acme: entry 1 sums to -1, not to 0'],
  ['books:acme', 'entry:2', () => null, 'acme: entry 2 is missing'],
  ['books:acme', 'entry:2', () => '{', expect.stringContaining('acme: it cannot be read')],
  ['ledgers', 'acme', (text) => text.replace('"debt":"30', '"debt":"20'), expect.stringContaining('acme: its totals')],
])('damage to %s %s is found', async (key, field, edit, problem) => {
  const { change, found } = await invoiced();
  await change(key, field, edit);
  expect(await found()).toContainEqual(problem);
});

test('monthly sums that the entries do not give are found', async () => {
  const { stores, change } = await invoiced();
  await change('ledger-months', '2026-02', (text) => text.replace('"30"', '"40"'));
  expect(await checkLedgerMonths(stores)).toEqual([
    {
      account: null,
      where: expect.stringContaining('2026-02 USD assets:'),
      detail: expect.stringMatching(/^they have .*40.00.*, and the entries give .*30.00/),
    },
  ]);
});
