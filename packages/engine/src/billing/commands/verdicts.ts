// What the engine decided of each money event, kept so that whoever sent it can ask.
import type { MoneyEvent, RefusalKind } from '@meterline/contracts';
import { booksKey } from '@meterline/invoicing';
import { json } from '@meterline/state';
import type { ReadAccount } from '../state.ts';

/** `invoices` and `creditNote` are the numbers of the documents that it issued, and `amount` is what it credited. */
export interface Accepted {
  status: 'accepted';
  invoices?: number[];
  creditNote?: number;
  amount?: string;
}

export interface Refused {
  status: 'refused';
  /** `not-found` is an invoice that the account does not have, and `invalid` an amount that no account could take. */
  kind: Extract<RefusalKind, 'conflict' | 'not-found' | 'invalid'>;
  reason: string;
}

/** One that is `waiting` is judged when the clock reaches its time. */
export type Verdict = Accepted | Refused | { status: 'waiting' };

export type EventName = Pick<MoneyEvent, 'kind' | 'source' | 'id'>;

export const refused = (reason: string, kind: Refused['kind'] = 'conflict'): Refused => ({
  status: 'refused',
  kind,
  reason,
});

const fieldOf = ({ kind, source, id }: EventName) => `verdict:${JSON.stringify([source, id, kind])}`;

export function storeVerdict({ workspace, name }: ReadAccount, event: EventName, verdict: Verdict): void {
  // A payment of an earlier format has no id, so nobody can ask for it.
  if (event.id !== '') workspace.put(booksKey(name), fieldOf(event), verdict);
}

/** Undefined for an event that month-close has not read. */
export const readVerdicts = (
  { workspace, name }: Pick<ReadAccount, 'workspace' | 'name'>,
  events: readonly EventName[],
) => workspace.loadMany(booksKey(name), events.map(fieldOf), json<Verdict>());
