import type { AlertChange, ArrearsStatus, OutputEvent } from '@meterline/contracts';
import type { JournalTotals } from '@meterline/journal';
import type { Workspace } from '@meterline/state';
import type { Terms } from '@meterline/terms';
import type { Timer } from './timers.ts';

export type RaisedAlert = Omit<AlertChange, 'status' | 'sequence'>;

/** The state of an account's alerts. */
export interface Watch {
  /** When they were last decided, and when they must be again. */
  last: number;
  next: number;
  changes: number;
  raised: RaisedAlert[];
  /** Just after a period's end: the alerts that have been raised for that period. */
  ended?: { at: number; raised: string[] } | undefined;
}

/** What rating last said is not invoiced yet. Each figure is replaced whole, and left out while it is 0. */
export interface Uninvoiced {
  /** From a balance: the bills so far of the periods that are not invoiced. */
  deducted?: string | undefined;
  /** The sum of the corrections that will lower closed periods. It is negative, and counts at once. */
  lowered?: string | undefined;
  /** The sum of those that will raise them. It is owed only with the invoice that carries them. */
  raised?: string | undefined;
}

export interface CollectionState {
  /** Copied from the journal after each posting. */
  journal: JournalTotals;
  uninvoiced: Uninvoiced;
  /** The end of the latest period that is invoiced; 0 before the first. */
  closedThrough: number;
  firstActivity: number;
  status: Exclude<ArrearsStatus, 'cleared'> | 'good';
  /** The latest `at` of any arrears event, and how many there were. */
  changedAt: number;
  changes: number;
  /** When something last fell due or was deducted. */
  chargedAt?: number | undefined;
  /** In the order in which they take effect. */
  timers: Timer[];
  ended?: true | undefined;
  /** Whether it has an access record. */
  restricted?: true | undefined;
  watch?: Watch | undefined;
}

export interface CollectedAccount {
  readonly name: string;
  readonly state: CollectionState;
  readonly terms: Terms;
  readonly workspace: Workspace;
  emit(event: OutputEvent): void;
}

/** The same, for those that only read. */
export type ReadAccount = Omit<CollectedAccount, 'emit'>;
