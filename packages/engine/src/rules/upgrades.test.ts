// The release of format 2 invoiced January for these accounts, and its clock stands at 10 February.
// - `level*` held 100 seats at 10, free on one day. It billed 0, and today's rules give 967.74.
// - `overage*` have a commitment, and free traffic that it billed as 8,000 of overage. They also made 10 calls at 1.
// - `level-late` and both `*-balance` have reported 7 more calls since, and `overage-edited` has had calls priced at 3.
// - `payer` has a pack, a license, payments, a refund and a credit note, and a payment and a credit that are dated ahead.
import { readFileSync } from 'node:fs';
import { readEvent } from '@meterline/contracts';
import { ledgerMonthsOfEntries } from '@meterline/journal';
import { MemoryStore } from '@meterline/state';
import { expect, test } from 'vitest';
import { Pipeline } from '../pipeline.ts';
import { Views } from '../views/views.ts';
import { reissue } from './books-support.ts';
import { Outputs, at, count } from './support.ts';

const fixture = JSON.parse(
  readFileSync(new URL('../../../../tests/fixtures/format-2-accounts.json', import.meta.url), 'utf8'),
);
const names = Object.keys(fixture.read);

function stored() {
  const stores = { windowing: new MemoryStore(), monthClose: new MemoryStore() };
  for (const [role, store] of Object.entries(stores)) store.apply(fixture[role]);
  return stores;
}

async function upgraded(...events) {
  const outputs = new Outputs();
  const pipeline = await Pipeline.open({ onEvent: (event) => void outputs.events.push(event) }, stored());
  await pipeline.accept(
    events.map((event) => readEvent(event)),
    () => undefined,
  );
  return { pipeline, outputs };
}

const correctionsOf = ({ events }: Outputs) =>
  Object.fromEntries(
    events.flatMap(({ type, subject, data }) => {
      const amounts =
        type === 'invoice.issued' ? data.lines.flatMap((line) => (line.correctsPeriod ? line.amount : [])) : [];
      return amounts.length > 0 ? [[subject, amounts.join(' + ')]] : [];
    }),
  );

const PENDING = {
  'level-late': '7.00',
  'level-balance': '7.00',
  'overage-balance': '7.00 + 0.70',
  'overage-edited': '20.00',
};

test.each([
  ['before the workers have upgraded them', async () => new Views([stored()], () => 0)],
  ['after', async () => (await upgraded()).pipeline.views()],
])('statements do not move by a cent, and journals add up, %s', async (_, open) => {
  const views = await open();
  for (const name of names) {
    const found = await views.read(name, async (view) => [await view.statement(), await view.checkJournal()]);
    expect(found).toEqual([fixture.read[name].statement, []]);
  }
});

test('balances stay, no arrears start or end, and the lists have each invoice and entry once', async () => {
  const { pipeline, outputs } = await upgraded();
  await pipeline.tick(at('02-11'));
  const views = pipeline.views();
  const entries = [];
  for (const name of names.filter((one) => one !== 'payer')) {
    const { balance, receivables } = fixture.read[name];
    expect(await views.read(name, async (view) => [view.summary().balance, await view.receivables()])).toMatchObject([
      balance,
      receivables,
    ]);
  }
  for (const name of names) entries.push(...(await views.read(name, (view) => view.journal())));
  expect(outputs.of('arrears.changed')).toEqual([]);
  expect(await views.ledgerMonths()).toEqual(ledgerMonthsOfEntries(entries));
  expect((await views.invoices({ limit: 20 })).count).toBe(8);
});

test('what was dated ahead counts once, and fees in advance go on being earned', async () => {
  const { pipeline, outputs } = await upgraded();
  await pipeline.tick(at('03-02'));
  expect(outputs.of('credit_note.issued')).toMatchObject([{ number: 2, total: '22.00' }]);
  const [debt, entries] = await pipeline.views().read('payer', async (view) => [view.debt, await view.journal()]);
  expect(debt).toBe('283.496');
  const earned = entries
    .filter(({ kind }) => kind === 'earned')
    .map(({ date, postings }) => [
      date,
      ...postings.flatMap(({ ledger, amount }) => (ledger.startsWith('revenue') ? amount : [])),
    ]);
  expect(earned).toEqual([
    ['2026-01-31', '-150.00', '-17.00'],
    ['2026-02-28', '-25.70'],
  ]);
});

test('new rules correct nothing, while the late usage and the edit that were waiting are billed', async () => {
  const { pipeline, outputs } = await upgraded();
  await pipeline.tick(at('04-02'));
  expect(correctionsOf(outputs)).toEqual(PENDING);
});

test('late usage after the upgrade is billed by itself, even if it comes before the first tick', async () => {
  const seats = { ...count('01-02', 110, { sku: 'seats' }), subject: 'level' };
  const { pipeline, outputs } = await upgraded(seats, { ...count('01-10', 5), subject: 'overage' });
  await pipeline.tick(at('04-02'));
  // 10 more seats at 10, for 30 of 31 days.
  expect(correctionsOf(outputs)).toEqual({ ...PENDING, level: '96.78', overage: '5.00' });
});

test("a reissue bills a period by today's rules", async () => {
  const { pipeline, outputs } = await upgraded(
    ...['level', 'overage'].map((subject) => ({ ...reissue('02-10'), subject })),
  );
  expect(outputs.of('invoice.issued').map(({ total }) => total)).toEqual(['967.74', '90.00']);
  await pipeline.tick(at('04-02'));
  expect(correctionsOf(outputs)).toEqual(PENDING);
});
