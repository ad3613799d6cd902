import type { MeteredAccount } from './account.ts';

/**
 * Format 1 did not tell usage inside a commitment's term from usage outside it, and rounded stopped time up. This marks
 * the stored periods that either touches, so that month-close gets their totals anew.
 */
export function upgradeAccount(account: MeteredAccount): void {
  const { head, terms } = account;
  const before = JSON.stringify(head);
  for (const listed of head.periods) {
    const period = terms.calendar.periodAt(listed.start);
    const edges = terms.subscriptions('commitment', period).flatMap(({ active }) => [active.start, active.end]);
    const first = Math.min(...edges.filter((edge) => edge > period.start && edge < period.end));
    account.markStale([{ start: Math.max(first, listed.settled.start), end: listed.settled.end }]);
    listed.unsent ||= head.skus.some((sku) => terms.skuIn(sku, period)?.roundUp !== undefined);
  }
  if (JSON.stringify(head) !== before) account.saveHead();
}
