// The small record of each account that month-close keeps in memory.
import type { CollectedAccount, CollectionState } from '@meterline/collections';
import { NEVER, type MoneyEvent } from '@meterline/contracts';
import { fromEarlierState, isEarlierState, type EarlierMoney } from '@meterline/migrations';
import type { Codec } from '@meterline/state';
import type { Receipt } from '@meterline/terms';

/** The key that holds every account's `BillingState`. */
export const BILLING_STATES = 'ledgers';

/** A money event that is judged when the clock reaches `at`. */
export interface WaitingCommand {
  at: number;
  event: MoneyEvent;
  receipt: Receipt;
}

export interface Hold {
  /** Why the next invoice waits. */
  cause: string;
  /** When it would have been issued. Left out until its period is closed. */
  since?: number;
}

/** A period that windowing has closed. */
export interface Closing {
  periodStart: number;
  /** Once it is invoiced, no period that starts earlier can change. */
  finalBefore: number;
}

export interface BillingState extends CollectionState {
  /** How many of each it has. */
  invoices: number;
  creditNotes: number;
  /** On a balance: the bill so far has been deducted up to this instant. */
  deductedThrough: number;
  /** The version of the terms under which the closed periods were last worked out. */
  reviewed?: number;
  /** In the order in which they are judged. */
  commands: WaitingCommand[];
  hold?: Hold | undefined;
  /** The period whose invoice is held, and those that wait behind it. */
  closings?: Closing[] | undefined;
  /** Set from when it is discarded until its name is used again. */
  isDiscarded?: true | undefined;
  /** How many invoices it had when it was last discarded. Their periods are forgotten. */
  discardedInvoices?: number;
  /** Whether its documents and entries are in the shard's register. If not, the next tick enters them. */
  registered?: true | undefined;
  /** Set from when an earlier format is read until the account has a journal. */
  earlierMoney?: EarlierMoney | undefined;
  /** Set while its journal has one sum in place of the payments that an earlier format stored. */
  paymentsUnlisted?: true | undefined;
}

/** One account, as the parts of month-close see it. */
export interface Account extends CollectedAccount {
  readonly state: BillingState;
}

/** The same, for those that only read. */
export type ReadAccount = Omit<Account, 'emit'>;

export const stateCodec: Codec<BillingState> = {
  encode: (state) => JSON.stringify(state),
  decode(text) {
    const stored = JSON.parse(text) as object;
    return isEarlierState(stored) ? fromEarlierState(stored) : (stored as BillingState);
  },
};

export const newBillingState = (): BillingState => ({
  journal: { entries: 0, debt: '0', paid: '0', notYetDue: '0' },
  uninvoiced: {},
  status: 'good',
  changedAt: 0,
  changes: 0,
  timers: [],
  commands: [],
  invoices: 0,
  creditNotes: 0,
  closedThrough: 0,
  firstActivity: NEVER,
  deductedThrough: 0,
  registered: true,
});
