/** The version of everything stored: Redis state, control records, the feed, checkpoints and the configuration log. */
export const FORMAT = 3;
/** The earliest that this version reads. */
export const OLDEST_FORMAT = 1;

/** A partition cannot go on until an operator acts. The message says why, and what to do. */
export class Halt extends Error {}

export const wrongFormat = (format: unknown) =>
  `format ${String(format)}, and this version reads formats ${OLDEST_FORMAT} to ${FORMAT}`;
