import { secondsOf, type Period } from '@meterline/calendar';
import { usageMeters, type InvoiceLine } from '@meterline/contracts';
import type { AllowanceUse, BurnDown, SkuBurnDown } from '@meterline/contracts/responses';
import { Fraction } from '@meterline/money';
import type { AccountView } from './account-view.ts';
import { allowanceSizes, coveredBy, packOf } from './allowances.ts';
import { linesOf } from './period-lines.ts';

interface Billed {
  lines: readonly InvoiceLine[];
  allowances: AllowanceUse[];
}

/** Undefined for a period that is neither invoiced, nor a draft, nor the one now open. */
async function billedIn(view: AccountView, period: Period): Promise<Billed | undefined> {
  const { terms } = view;
  const lines = await linesOf(view, period);
  if (!lines) return undefined;
  if (view.now < terms.shownPart(period).end) return view.liveBill();
  const earlier = (await view.receivables()).filter(({ periodEnd }) => secondsOf(periodEnd) <= period.start);
  const allowances: AllowanceUse[] = [];
  for (const allowance of allowanceSizes(terms, period)) {
    const pack = packOf(terms, period, allowance);
    const inTerm = earlier.filter(({ periodEnd }) => pack && secondsOf(periodEnd) > pack.term.start);
    const before = (await view.invoices(inTerm.map(({ number }) => number))).flatMap(({ data }) => data.lines);
    const left = Fraction.of(allowance.size).minus(coveredBy(allowance, [...before, ...lines]));
    allowances.push({ ...allowance, used: coveredBy(allowance, lines).toText(), remaining: left.max(0).toText() });
  }
  return { lines, allowances };
}

/** The usage that allowances can cover, by local day: within their terms, and not at a stopped price. */
async function coverable(view: AccountView, period: Period, sku: string, anyStopped: boolean) {
  const { terms } = view;
  const byDay = new Map<string, Fraction>();
  const add = (start: string, quantity: Fraction) =>
    byDay.set(start.slice(0, 10), quantity.plus(byDay.get(start.slice(0, 10)) ?? 0));
  const meter = terms.meter(sku, period);
  if (!meter) return byDay;
  const covers = terms.allowances(sku, meter).map((allowance) => allowance.covers);
  const range = {
    start: Math.max(period.start, Math.min(...covers.map(({ start }) => start))),
    end: Math.min(period.end, Math.max(...covers.map(({ end }) => end))),
  };
  for (const { start, meters } of await view.usage(range, 'day')) {
    for (const one of meters) if (one.sku === sku) add(start, Fraction.of(one.quantity));
  }
  if (!anyStopped) return byDay;
  for await (const { start, records } of view.records(range)) {
    for (const { quantity, seconds } of records.filter((one) => one.sku === sku && one.state === 'stopped')) {
      add(start, Fraction.of(quantity).times(-seconds).over(meter.unitSeconds));
    }
  }
  return byDay;
}

async function daysOf(view: AccountView, period: Period, { lines }: Billed, sku: string, opening: Fraction) {
  const meters = usageMeters(lines).filter((meter) => meter.sku === sku);
  // A reservation or savings plan takes its part first, and the hours' totals do not tell that part.
  if (meters.some(({ allowances }) => allowances.some(({ type }) => type === 'reservation' || type === 'savings-plan')))
    return [];
  const anyStopped = meters.some(({ rates }) => rates.some(({ type }) => type === 'stopped'));
  const byDay = await coverable(view, period, sku, anyStopped);
  if (byDay.size === 0 && meters.length > 0) return [];
  const zone = view.terms.calendar.zoneAt(period.start);
  const days: SkuBurnDown['days'] = [];
  let left = opening;
  for (let at = period.start; at < Math.min(period.end, view.now);) {
    const start = zone.format(at);
    at = Math.min(period.end, zone.startOfDay(zone.dayAt(at) + 1));
    left = left.minus(byDay.get(start.slice(0, 10)) ?? 0).max(0);
    days.push({ start, end: zone.format(at), remaining: left.toText() });
  }
  return days;
}

/** What was left of each SKU's pools, packs and commitments, day by day, in the period around `at`. */
export async function burnDown(view: AccountView, at: number): Promise<BurnDown> {
  const { calendar } = view.terms;
  const period = calendar.periodAt(at);
  const answer: BurnDown = {
    periodStart: calendar.format(period.start),
    periodEnd: calendar.format(period.end),
    skus: [],
  };
  const billed = allowanceSizes(view.terms, period).length > 0 ? await billedIn(view, period) : undefined;
  if (!billed) return answer;
  for (const [sku, unit] of new Map(billed.allowances.map((one) => [one.sku, one.unit]))) {
    const own = billed.allowances.filter((one) => one.sku === sku);
    const sum = (field: 'used' | 'remaining') => Fraction.sum(own.map((one) => Fraction.of(one[field])));
    const opening = sum('used').plus(sum('remaining'));
    answer.skus.push({
      sku,
      unit,
      subscriptions: own.map(({ subscription, type }) => ({ subscription, type })),
      opening: opening.toText(),
      used: sum('used').toText(),
      remaining: sum('remaining').toText(),
      days: await daysOf(view, period, billed, sku, opening),
    });
  }
  return answer;
}
