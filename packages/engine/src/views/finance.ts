// What all accounts were billed and still owe, from the sums that month-close keeps for each shard.
import type { Ageing, MonthFigures } from '@meterline/contracts/responses';
import {
  LEDGER_MONTHS,
  OUTSTANDING,
  ledgerMonthsOf,
  ledgerSumsCodec,
  type LedgerMonth,
  type Outstanding,
  type SumName,
} from '@meterline/journal';
import { DAY_SECONDS, parseDate } from '@meterline/calendar';
import { AGEING_BUCKETS, compareText, sortedByKey, type AgeingBucket } from '@meterline/contracts';
import { Decimal, minorDigits, totalOf } from '@meterline/money';
import { Workspace, json, type Reader } from '@meterline/state';
import { volumes } from './listings.ts';

function figuresOf(period: string, currency: string, sums: [SumName, Decimal][]): MonthFigures {
  const digits = minorDigits(currency);
  const of = (wanted: SumName[1]) =>
    sums
      .filter(([[, kind]]) => kind === wanted)
      .sort(([[, , a], x], [[, , b], y]) => y.cmp(x) || compareText(a, b))
      .map(([[, , name], amount]): [string, string] => [name, amount.toFixed(digits)]);
  const figures = new Map(of('figure'));
  const figure = (name: string) => figures.get(name) ?? new Decimal(0).toFixed(digits);
  return {
    period,
    currency,
    invoices: Number(figure('invoices')),
    subtotal: figure('subtotal'),
    tax: figure('tax'),
    total: figure('total'),
    replaced: figure('replaced'),
    remaining: figure('remaining'),
    credited: figure('credited'),
    creditedTax: figure('creditedTax'),
    writtenOff: figure('writtenOff'),
    byType: of('type').map(([type, amount]) => ({ type, amount })),
    bySku: of('sku').map(([sku, amount]) => ({ sku, amount })),
  };
}

/** Latest month first. */
export async function finance(shards: readonly Reader[], period?: string): Promise<MonthFigures[]> {
  const months = new Map<string, Map<string, Decimal>>();
  for (const { month, sums } of await volumes(shards, period)) {
    const merged = months.get(month) ?? new Map<string, Decimal>();
    for (const [name, amount] of sums.sums) merged.set(name, new Decimal(amount).plus(merged.get(name) ?? 0));
    months.set(month, merged);
  }
  return [...months].flatMap(([month, merged]) => {
    const sums = sortedByKey(merged).map(([name, amount]): [SumName, Decimal] => [JSON.parse(name) as SumName, amount]);
    const currencies = new Set(sums.map(([[currency]]) => currency));
    return [...currencies].map((currency) =>
      figuresOf(
        month,
        currency,
        sums.filter(([[one]]) => one === currency),
      ),
    );
  });
}

export async function ledgerMonths(shards: readonly Reader[]): Promise<LedgerMonth[]> {
  const read = await Promise.all(shards.map((reader) => new Workspace(reader).readAll(LEDGER_MONTHS, ledgerSumsCodec)));
  return ledgerMonthsOf(read.flatMap((months) => [...months]));
}

/** By whole days from the date on which `dueAt` falls to today's date in UTC. */
export function ageingBucket(dueAt: string, now: number): AgeingBucket {
  const days = Math.floor(now / DAY_SECONDS) - (parseDate(dueAt.slice(0, 10)) ?? 0);
  return AGEING_BUCKETS[Math.max(0, Math.ceil(days / 30))] ?? 'over-90';
}

export async function ageing(shards: readonly Reader[], now: number): Promise<Ageing[]> {
  const read = await Promise.all(
    shards.map((reader) => new Workspace(reader).readAll(OUTSTANDING, json<Outstanding>())),
  );
  const all = read.flatMap((shard) => [...shard.values()]);
  return [...new Set(all.map(({ currency }) => currency))].sort(compareText).map((currency) => {
    const own = all.filter((one) => one.currency === currency);
    const sum = (some: Outstanding[]) => ({
      invoices: some.reduce((count, { invoices }) => count + invoices, 0),
      amount: totalOf(some).toFixed(minorDigits(currency)),
    });
    const dates = [...new Set(own.map(({ due }) => due))].sort(compareText);
    return {
      currency,
      total: sum(own).amount,
      buckets: AGEING_BUCKETS.map((bucket) => ({
        bucket,
        ...sum(own.filter(({ due }) => ageingBucket(due, now) === bucket)),
      })),
      byDueDate: dates.map((due) => ({ due, ...sum(own.filter((one) => one.due === due)) })),
    };
  });
}
