/** The version of everything stored: Redis state, control records, the feed and the configuration log. */
export const FORMAT = 1;

/** A partition cannot go on until an operator acts. The message says why, and what to do. */
export class Halt extends Error {}
