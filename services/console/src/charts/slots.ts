import { Zone } from '@meterline/calendar';
import { date, dateTime, day, minute, offset } from '../format.ts';
import type { Slot } from './plot.ts';

export interface Span {
  start: string;
  end: string;
}

export type Step = 'hour' | 'day';

export const secondsOf = (instant: string) => Date.parse(instant) / 1000;

/**
 * The start of every hour or day of a span, with the item that starts there, if any. The server leaves out those with
 * no usage. An item's own boundaries are used, since the account's zone may have changed after it.
 */
export function tile<T extends { start: string; end?: string }>(
  span: Span,
  step: Step,
  timeZone: string,
  items: readonly T[],
) {
  const zone = Zone.named(timeZone);
  const tiles: { start: string; item?: T }[] = [];
  let index = 0;
  for (let at = secondsOf(span.start); at < secondsOf(span.end);) {
    const next = items[index];
    const item = next && secondsOf(next.start) <= at ? items[index++] : undefined;
    tiles.push(item ? { start: item.start, item } : { start: zone.format(at) });
    const end = item?.end
      ? secondsOf(item.end)
      : step === 'hour'
        ? zone.hourEnd(at)
        : zone.startOfDay(zone.dayAt(at) + 1);
    at = Math.min(end, secondsOf(items[index]?.start ?? span.end));
  }
  return tiles;
}

const HOURS_TICKED = 49;

export function slotAt(start: string, step: Step, count: number): Slot {
  if (step === 'day') return { title: date(start), tick: day(start) };
  const daily = minute(start) === '00:00' ? day(start) : undefined;
  return { title: `${dateTime(start)} ${offset(start)}`, tick: count <= HOURS_TICKED ? minute(start) : daily };
}
