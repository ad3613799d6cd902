import { addMonths, formatDate, type Day } from '@meterline/calendar';
import { CYCLE_MONTHS, NEVER, compareText, type License, type LineType } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import { termDays, toDay } from './days.ts';
import type { Fee, SubscriptionVersion, Rules } from './rules.ts';

/** The seats of a license on a day, or undefined while it is not in force. */
function seatsOn(license: License, day: Day): string | undefined {
  const { first, end } = termDays(license);
  const changes = (license.changes ?? []).filter(({ date }) => toDay(date) <= day);
  const status = changes.findLast((change) => change.status)?.status ?? 'active';
  if (day < first || day >= end || status !== 'active') return undefined;
  return changes.findLast((change) => change.quantity !== undefined)?.quantity ?? license.quantity;
}

const changeDays = ({ changes = [] }: License) => changes.map(({ date }) => toDay(date));

/** The first day that starts at an instant or after it. */
const dayFrom = ({ calendar }: SubscriptionVersion, instant: number) =>
  calendar.zoneAt(instant - 1).dayAt(instant - 1) + 1;

/** A cycle is corrected at the price that it was charged at, whatever the license has been edited to since. */
function priceOn(subscription: SubscriptionVersion<License>, day: Day): string {
  return subscription.earlier && day < dayFrom(subscription, subscription.governs.start)
    ? priceOn(subscription.earlier, day)
    : subscription.config.price;
}

/** The license, with each dated edit of its `quantity` as the change of seats that it is. */
function withEditedSeats(subscription: SubscriptionVersion<License>): License {
  const { config, earlier, dated, governs } = subscription;
  if (!earlier || (!dated && config.quantity !== earlier.config.quantity)) return config;
  const [was, date] = [withEditedSeats(earlier), formatDate(dayFrom(subscription, governs.start))];
  const edits = (was.changes ?? []).filter((change) => !earlier.config.changes?.includes(change));
  const written = config.changes ?? [];
  const isOverridden = written.some((change) => change.quantity !== undefined && change.date <= date);
  if (config.quantity !== earlier.config.quantity && !isOverridden) edits.push({ date, quantity: config.quantity });
  const changes = [...edits, ...written].sort((a, b) => compareText(a.date, b.date));
  return { ...config, quantity: was.quantity, changes };
}

/**
 * Seats, paid in advance for each cycle, as far as the term reaches. An add-on follows its parent's cycle, and is in
 * force only while that is. The account's end cancels it, from the first day that the account has no part of.
 */
export const license: Rules<License> = {
  continuous: true,

  datedFees(subscription, period) {
    const { parent, calendar, accountEnd } = subscription;
    const config = withEditedSeats(subscription);
    const leader = parent?.type === 'license' ? parent : config;
    const anchor = toDay(leader.start);
    const { first, end: termEnd } = termDays(config);
    const cycleMonths = CYCLE_MONTHS[leader.cycle ?? 'monthly'];
    const closed = accountEnd < NEVER ? dayFrom(subscription, accountEnd) : Infinity;
    const seats = (day: Day) => Fraction.of(day < closed ? ((seatsOn(leader, day) && seatsOn(config, day)) ?? 0) : 0);
    const changes = [...new Set([...changeDays(config), ...changeDays(leader), closed])].sort((a, b) => a - b);
    const fees: Fee[] = [];

    for (let month = 0; calendar.startOfDay(addMonths(anchor, month)) <= period.end; month++) {
      const [monthStart, monthEnd] = [addMonths(anchor, month), addMonths(anchor, month + 1)];
      if (calendar.startOfDay(monthEnd) <= period.start) continue;
      const cycleStart = addMonths(anchor, month - (month % cycleMonths));
      const cycleEnd = addMonths(anchor, month - (month % cycleMonths) + cycleMonths);
      const paidUntil = Math.min(cycleEnd, termEnd);
      const charge = (type: LineType, label: string, from: Day, dated: Day, quantity: Fraction) => {
        const [daysLeft, days] = [paidUntil - from, cycleEnd - cycleStart];
        if (quantity.isZero() || daysLeft <= 0) return;
        const price = Fraction.of(priceOn(subscription, Math.max(first, cycleStart)));
        fees.push({
          type,
          description: daysLeft === days ? label : `${label}, ${daysLeft} of ${days} days`,
          date: Math.min(calendar.startOfDay(dated), accountEnd),
          covers: { start: calendar.startOfDay(from), end: calendar.startOfDay(paidUntil) },
          quantity,
          unitPrice: price.times(daysLeft).over(days),
          perMonth: price.times(quantity).over(cycleMonths),
        });
      };

      if (first >= monthStart && first < monthEnd)
        charge('purchase_fee', 'License purchase', first, first, seats(first));
      if (monthStart === cycleStart && cycleStart > first) {
        charge('cycle_fee', 'License cycle', cycleStart, cycleStart, seats(cycleStart));
      }
      for (const day of changes) {
        if (day <= first || day === cycleStart || day < monthStart || day >= monthEnd) continue;
        charge('correction', 'Change of seats', day, monthEnd, seats(day).minus(seats(day - 1)));
      }
    }
    return fees;
  },
};
