// What was left of each SKU's allowances after each day. Rating says it, for the period's usage up to that day.
import type { Period, Range } from '@meterline/calendar';
import { groupBy, type InvoiceLine } from '@meterline/contracts';
import type { BurnDown, SkuBurnDown } from '@meterline/contracts/responses';
import type { Bill } from '@meterline/invoicing';
import { Tally } from '@meterline/metering';
import { Fraction } from '@meterline/money';
import { ratePeriod } from '@meterline/rating';
import type { AccountView } from './account-view.ts';
import { allowanceUse } from './allowances.ts';
import { finalLines } from './period-lines.ts';

interface Day extends Range {
  /** The period's lines for the usage up to the day's end. */
  lines: readonly InvoiceLine[];
}

async function daysOf(view: AccountView, bill: Bill): Promise<Day[]> {
  const { period, drawnBefore } = bill;
  const zone = view.terms.calendar.zoneAt(period.start);
  const hours = await view.hourTotals(period);
  const soFar = new Tally();
  const days: Day[] = [];
  for (let start = period.start; start < Math.min(period.end, view.now);) {
    const end = Math.min(period.end, zone.startOfDay(zone.dayAt(start) + 1));
    const own = hours.filter(([hour]) => start <= hour.start && hour.start < end);
    for (const [, totals] of own) soFar.include(new Tally(totals), 1n);
    const before = own.some(([, totals]) => totals.length > 0) ? undefined : days.at(-1)?.lines;
    const lines = before ?? ratePeriod(view.terms, { ...bill, usage: soFar.totals() }, new Map(drawnBefore), end);
    days.push({ start, end, lines });
    start = end;
  }
  return days;
}

const sumOf = (figures: readonly string[]) => Fraction.sum(figures.map((figure) => Fraction.of(figure)));

function burnDownsOf(
  view: AccountView,
  period: Period,
  lines: readonly InvoiceLine[],
  days: readonly Day[],
): SkuBurnDown[] {
  const zone = view.terms.calendar.zoneAt(period.start);
  const byDay = days.map((day) => ({ ...day, uses: groupBy(allowanceUse(day.lines), ({ sku }) => sku) }));
  return [...groupBy(allowanceUse(lines), ({ sku }) => sku)].map(([sku, own]) => {
    const [used, remaining] = [sumOf(own.map((one) => one.used)), sumOf(own.map((one) => one.remaining))];
    const opening = used.plus(remaining);
    return {
      sku,
      unit: own[0].unit,
      subscriptions: own.map(({ subscription, type }) => ({ subscription, type })),
      opening: opening.toText(),
      used: used.toText(),
      remaining: remaining.toText(),
      days: byDay.map(({ start, end, uses }) => ({
        start: zone.format(start),
        end: zone.format(end),
        remaining: opening
          .minus(sumOf(uses.get(sku)?.map((one) => one.used) ?? []))
          .max(0)
          .toText(),
      })),
    };
  });
}

/** For the period around `at`. One that can no longer change has no days, since its hours are gone. */
export async function burnDown(view: AccountView, at: number): Promise<BurnDown> {
  const { calendar } = view.terms;
  const period = calendar.periodAt(at);
  const bill = (await view.periodBills()).find((one) => one.period.start === period.start);
  const lines = bill?.lines ?? (await finalLines(view, period.start)) ?? [];
  const days = bill && allowanceUse(lines).length > 0 ? await daysOf(view, bill) : [];
  return {
    periodStart: calendar.format(period.start),
    periodEnd: calendar.format(period.end),
    skus: burnDownsOf(view, period, lines, days),
  };
}
