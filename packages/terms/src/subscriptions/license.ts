import { addMonths, type Day } from '@meterline/calendar';
import type { License, LineType } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import { termDays, toDay } from './days.ts';
import type { Fee, Rules } from './rules.ts';

/** The seats of a license on a day, or undefined while it is not in force. */
function seatsOn(license: License, day: Day): string | undefined {
  const { first, end } = termDays(license);
  const changes = (license.changes ?? []).filter(({ date }) => toDay(date) <= day);
  const status = changes.findLast((change) => change.status)?.status ?? 'active';
  if (day < first || day >= end || status !== 'active') return undefined;
  return changes.findLast((change) => change.quantity !== undefined)?.quantity ?? license.quantity;
}

const changeDays = (license: License) => [
  ...(license.changes ?? []).map(({ date }) => toDay(date)),
  termDays(license).end,
];

/** Seats, paid in advance for each cycle. An add-on follows its parent's cycle, and is in force only while that is. */
export const license: Rules<License> = {
  datedFees({ config, parent, calendar }, period) {
    const leader = parent?.type === 'license' ? parent : config;
    const anchor = toDay(leader.start);
    const first = toDay(config.start);
    const cycleMonths = leader.cycle === 'annual' ? 12 : 1;
    const seats = (day: Day) => Fraction.of((seatsOn(leader, day) && seatsOn(config, day)) ?? 0);
    const changes = [...new Set([...changeDays(config), ...changeDays(leader)])].sort((a, b) => a - b);
    const fees: Fee[] = [];

    for (let month = 0; calendar.startOfDay(addMonths(anchor, month)) <= period.end; month++) {
      const [monthStart, monthEnd] = [addMonths(anchor, month), addMonths(anchor, month + 1)];
      if (calendar.startOfDay(monthEnd) <= period.start) continue;
      const cycleStart = addMonths(anchor, month - (month % cycleMonths));
      const cycleEnd = addMonths(anchor, month - (month % cycleMonths) + cycleMonths);
      const charge = (type: LineType, label: string, from: Day, dated: Day, quantity: Fraction) => {
        if (quantity.isZero()) return;
        const [daysLeft, days] = [cycleEnd - from, cycleEnd - cycleStart];
        fees.push({
          type,
          description: daysLeft === days ? label : `${label}, ${daysLeft} of ${days} days`,
          date: calendar.startOfDay(dated),
          covers: { start: calendar.startOfDay(from), end: calendar.startOfDay(cycleEnd) },
          quantity,
          unitPrice: Fraction.of(config.price).times(daysLeft).over(days),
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
