// What an edit does to the fees of the periods after the open one, where no usage is known yet.
import type { Period } from '@meterline/calendar';
import { same } from '@meterline/contracts';
import { Decimal, sumDecimals } from '@meterline/money';
import type { Terms } from '@meterline/terms';
import type { AccountView } from './account-view.ts';

/** How much more a later period's fees come to, before tax. */
export interface LaterFee {
  currency: string;
  periodStart: string;
  amount: string;
}

/** Fees that recur are shown this far, or up to the last subscription or plan that starts. */
const PERIODS_SHOWN = 12;

const planFeesOf = (terms: Terms) => terms.planStretches(({ fee }) => fee);

function lastStart(terms: Terms): number {
  const starts = [...terms.subscriptionVersions, ...planFeesOf(terms)].map(({ active }) => active.start);
  return Math.max(0, ...starts);
}

function* laterPeriods({ terms: { calendar }, now }: AccountView, until: number): Generator<Period> {
  let period = calendar.periodAt(now);
  for (let count = 0; count < PERIODS_SHOWN || period.end <= until; count++)
    yield (period = calendar.periodAt(period.end));
}

function feesIn(view: AccountView, period: Period): Decimal {
  const { terms } = view;
  const { settledThrough, invoices } = view.summary();
  const paysForPlan = settledThrough !== null || invoices > 0 || terms.firstActivity < period.end;
  const fees = [...terms.fees(period), ...(paysForPlan ? terms.planFees(period) : [])];
  return sumDecimals(fees.map(({ quantity, unitPrice }) => quantity.times(unitPrice).toFixed(terms.digits)));
}

/** Either side is undefined where the account does not exist. */
export function laterFees(before: AccountView | undefined, after: AccountView | undefined): LaterFee[] {
  const feeTerms = (view: AccountView | undefined) => view && [view.terms.profile, planFeesOf(view.terms)];
  if (same(feeTerms(before), feeTerms(after))) return [];
  const until = Math.max(...[before, after].map((view) => (view ? lastStart(view.terms) : 0)));
  const changes = new Map<string, Omit<LaterFee, 'amount'> & { at: number; digits: number; amount: Decimal }>();
  for (const [view, sign] of [
    [before, -1],
    [after, 1],
  ] as const) {
    if (!view) continue;
    const { currency, digits, calendar } = view.terms;
    for (const period of laterPeriods(view, until)) {
      const key = `${currency} ${period.start}`;
      const amount = feesIn(view, period)
        .times(sign)
        .plus(changes.get(key)?.amount ?? new Decimal(0));
      changes.set(key, { currency, periodStart: calendar.format(period.start), at: period.start, digits, amount });
    }
  }
  return [...changes.values()]
    .filter(({ amount }) => !amount.isZero())
    .sort((a, b) => a.at - b.at)
    .map(({ currency, periodStart, amount, digits }) => ({ currency, periodStart, amount: amount.toFixed(digits) }));
}
