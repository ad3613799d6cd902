/** The version of everything stored: Redis state, control records, the feed and the configuration log. */
export const FORMAT = 1;

/** A partition cannot go on until an operator acts. The message says why, and what to do. */
export class Halt extends Error {}

export function checkFormat(format: unknown, what: string): void {
  if (format !== FORMAT)
    throw new Halt(`${what} has format ${String(format)}, and this version reads format ${FORMAT}`);
}
