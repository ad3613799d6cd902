import { execFileSync } from 'node:child_process';
import { text } from 'node:stream/consumers';
import { groupBy } from '@meterline/contracts';
import { Decimal, sumDecimals } from '@meterline/money';
import { findTool } from '@meterline/servers';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import {
  deferredRevenue,
  journalCsv,
  journalHledger,
  journalsOf,
  ledgerMonthsOf,
  revenueBySku,
  revenueCsv,
  trialBalance,
} from '../index.ts';
import { at, event, replayed, rowsOf } from '../test-support.ts';

const brief = (rows: object[]) => rows.map((row) => Object.values(row).join(' '));

describe('a license that is paid in advance, and some usage', async () => {
  // The 90 days of the first quarter, at 1 each.
  const setup = { type: 'one-time', price: '90', quantity: 1, start: '2026-01-01', months: 3 };
  const acme = { taxRate: '0.1', subscriptions: { setup } };
  const { views } = await replayed(
    { skus: { calls: { measure: 'sum', price: '1' } }, accounts: { acme, west: { timeZone: 'America/New_York' } } },
    [
      event('usage.count', at('01-05'), { sku: 'calls', quantity: 20 }),
      { ...event('usage.count', at('01-05'), { sku: 'calls', quantity: 7 }), subject: 'west' },
      { ...event('payment.received', at('01-10'), { amount: '99' }), id: 'wire' },
      event('invoice.credited', at('02-10'), { invoice: 1, amount: '9.90', reason: 'Goodwill' }),
    ],
    '04-02',
  );
  const months = await ledgerMonthsOf(views);

  test('the journal has a row for each posting', async () => {
    const rows = await text(journalCsv(journalsOf(views, { account: 'acme', to: '2026-01-11' })));
    expect(rows.trimEnd().split('\n')).toEqual([
      'date,entry,account,ledger,debit,credit,currency,reference',
      '2026-01-01,1,acme,assets:unbilled,90.00,,USD,INV-acme-000001',
      '2026-01-01,1,acme,liabilities:deferred,,90.00,USD,INV-acme-000001',
      '2026-01-01,2,acme,assets:receivable,99.00,,USD,INV-acme-000001',
      '2026-01-01,2,acme,assets:unbilled,,90.00,USD,INV-acme-000001',
      '2026-01-01,2,acme,liabilities:tax:sales,,9.00,USD,INV-acme-000001',
      '2026-01-10,3,acme,assets:cash,99.00,,USD,wire',
      '2026-01-10,3,acme,assets:receivable,,99.00,USD,wire',
    ]);
  });

  test("a date is on the account's wall clock, and a time is an instant", async () => {
    const from = async (from: string) =>
      (await rowsOf(journalCsv(journalsOf(views, { account: 'west', from }))))[0]?.date;
    expect([await from('2026-02-01'), await from('2026-02-01T00:00:00Z')]).toEqual(['2026-02-01', '2026-01-31']);
  });

  test('revenue is by SKU, in the month that earned it', async () => {
    expect(brief(revenueBySku(months))).toEqual([
      '2026-01 USD calls 27.00',
      '2026-01 USD one_time_fee 31.00',
      '2026-02 USD one_time_fee 22.10',
      '2026-03 USD one_time_fee 27.90',
    ]);
    expect(brief(revenueBySku(await ledgerMonthsOf(views, 'west')))).toEqual(['2026-01 USD calls 7.00']);
  });

  test('deferred revenue goes from opening to closing balance', () => {
    expect(brief(deferredRevenue(months))).toEqual([
      '2026-01 USD 0.00 90.00 31.00 0.00 59.00',
      '2026-02 USD 59.00 0.00 25.20 5.90 27.90',
      '2026-03 USD 27.90 0.00 27.90 0.00 0.00',
    ]);
  });

  test('a trial balance carries the balances of the months before it, and of ledgers that did not move', () => {
    expect(brief(trialBalance(months, { from: '2026-03-01', to: '2026-04-01' }))).toEqual([
      '2026-03 USD assets:cash 99.00 0.00 0.00 99.00',
      '2026-03 USD assets:receivable 19.10 0.00 0.00 19.10',
      '2026-03 USD liabilities:deferred -27.90 27.90 0.00 0.00',
      '2026-03 USD liabilities:tax:sales -10.10 0.00 0.00 -10.10',
      '2026-03 USD revenue:calls -27.00 0.00 0.00 -27.00',
      '2026-03 USD revenue:one_time_fee -53.10 0.00 27.90 -81.00',
    ]);
  });
});

describe('with hostile names, several currencies and amounts finer than the minor unit', async () => {
  const HOSTILE = [
    'a  5 USD',
    'a',
    'a:b',
    'a%3Ab',
    'x\n    assets:cash  1 USD\ninclude /none',
    '; date:2020-01-01, [2019-01-01]',
    '* (virtual) | note\t@ 2 EUR = 3 ',
    '=1+1',
    '数据\u00a0\u2028😀',
  ];
  const CURRENCIES = ['USD', 'JPY', 'KWD'];
  const prices = Object.fromEntries(HOSTILE.map((sku) => [sku, { price: '1.5' }]));
  const config = {
    skus: Object.fromEntries(HOSTILE.map((sku) => [sku, { measure: 'sum' }])),
    plans: Object.fromEntries(CURRENCIES.map((currency) => [currency, { currency, prices }])),
    accounts: Object.fromEntries(
      HOSTILE.map((name, index) => [name, { plan: CURRENCIES[index % 3], taxRate: '0.07' }]),
    ),
  };
  const events = HOSTILE.flatMap((name, index) => [
    { ...event('usage.count', at('01-05'), { sku: name, quantity: 1 + 1000 * index }), subject: name },
    { ...event('payment.received', at('02-05'), { amount: '1.00000000005' }), subject: name, id: name },
  ]);
  const { views } = await replayed(config, events, '03-02');
  const journal = await text(journalHledger(journalsOf(views)));
  const command = await findTool('hledger');
  const hledger = (...words: string[]) => {
    const options = { input: journal, encoding: 'utf8', env: { PATH: process.env.PATH, LC_ALL: 'C' } } as const;
    return parse<Record<string, string>>(execFileSync(command, ['-f', '-', ...words, '-O', 'csv'], options), {
      columns: true,
    });
  };

  test("hledger gives the trial balance's figures", async () => {
    const months = await ledgerMonthsOf(views);
    const ours = trialBalance(months).filter(({ closing }) => !new Decimal(closing).isZero());
    const theirs = hledger('balance', '--monthly', '--historical', '--layout=bare', '--no-total').flatMap(
      ({ account, commodity, ...closings }) =>
        Object.entries(closings)
          .filter(([, closing]) => !new Decimal(closing).isZero())
          .map(([end, closing]) => [
            end.slice(0, 7),
            commodity,
            decodeURIComponent(account),
            new Decimal(closing).toFixed(),
          ]),
    );
    const figures = ours.map(({ month, currency, ledger, closing }) => [
      month,
      currency,
      ledger,
      new Decimal(closing).toFixed(),
    ]);
    expect(theirs.sort()).toEqual(figures.sort());
    expect(figures).toContainEqual(['2026-02', 'JPY', 'assets:cash', '3.00000000015']);
    expect(figures).toContainEqual(['2026-01', 'USD', 'revenue:a  5 USD', '-1.5']);
    for (const own of groupBy(trialBalance(months), ({ month, currency }) => month + currency).values()) {
      expect(sumDecimals(own.map(({ closing }) => closing)).isZero()).toBe(true);
    }
  });

  test('hledger reads back every posting, with its date, account and reference', async () => {
    const ours = [];
    for await (const { account, entries } of journalsOf(views)) {
      for (const { at, number, kind, reference, postings } of entries) {
        const head = [at.slice(0, 10), String(number), `${account} | ${kind} ${reference}`, `account:${account}`];
        ours.push(...postings.map(({ ledger, amount }) => [...head, ledger, new Decimal(amount).toFixed()]));
      }
    }
    const theirs = hledger('print').map(({ date, code, description, comment, account, amount }) => [
      ...[date, code, description, comment, account].map(decodeURIComponent),
      new Decimal(amount).toFixed(),
    ]);
    expect(theirs.sort()).toEqual(ours.sort());
    expect(ours.length).toBeGreaterThan(6 * HOSTILE.length);
  });

  test('a spreadsheet runs no name as a formula', async () => {
    const rows = await rowsOf(journalCsv(journalsOf(views, { account: '=1+1' })));
    expect(rows.find(({ ledger }) => ledger === 'assets:cash')).toMatchObject({ account: "'=1+1", reference: "'=1+1" });
    expect(await text(revenueCsv(revenueBySku(await ledgerMonthsOf(views))))).toContain(",'=1+1,");
  });
});
