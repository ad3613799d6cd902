import { DAY_SECONDS } from '@meterline/calendar';

/** What one event may hold. Each lies well above real use, and a refusal names the limit. */
export const LIMITS = {
  eventBytes: 256 * 1024,
  /** The names and values of the `ce_` headers of an event in binary mode, together. */
  headerBytes: 16 * 1024,
  nestingLevels: 32,
  nameLength: 512,
  itemsPerState: 1000,
  dimensionsPerEvent: 32,
  /** The sets of dimension values that are told apart, for one account, SKU and billing period. */
  dimensionSets: 1000,
  /** For one account, in a day or a billing period. */
  warningsPerCode: 20,
  spanSeconds: 3660 * DAY_SECONDS,
  revision: 2 ** 31 - 1,
  /** On the wall clock, how far an event's time may lie ahead of its append time. */
  futureSeconds: 3600,
} as const;

/** Times lie in the years 2000 to 2099. */
export const EARLIEST = Date.UTC(2000, 0, 1) / 1000;
export const LATEST = Date.UTC(2100, 0, 1) / 1000;

/** Later than any instant. Unlike Infinity, it survives JSON. */
export const NEVER = Date.UTC(9999, 0, 1) / 1000;
