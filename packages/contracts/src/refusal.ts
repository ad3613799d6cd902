import { quote } from './rejection.ts';

/**
 * - `invalid`: the request is wrong in itself.
 * - `not-found`: it names something that does not exist.
 * - `conflict`: it cannot be done to things as they stand.
 * - `read-only`: nothing can be written here.
 * - `unavailable`: a server is away, and the same request may succeed later.
 */
export type RefusalKind = 'invalid' | 'not-found' | 'conflict' | 'read-only' | 'unavailable';

/** A request that was not carried out. Its message is for whoever made it. */
export class Refusal extends Error {
  constructor(
    readonly kind: RefusalKind,
    message: string,
  ) {
    super(message);
  }
}

export const unknownAccount = (account: string) => new Refusal('not-found', `there is no account ${quote(account)}`);
