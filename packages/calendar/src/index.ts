// Instants, dates and zones, and an account's hours and billing periods. It reads no clock, and never the host's zone.
export { Calendar, type Era, type Period } from './calendar.ts';
export { addMonths, formatDate, parseDate, type Day } from './dates.ts';
export { formatInstant, parseInstant, secondsOf, subsecondDigits } from './instants.ts';
export { DAY_SECONDS, HOUR_SECONDS, intersect, mergeRanges, overlapSeconds, type Range } from './ranges.ts';
export { Zone, isZone } from './zone.ts';
