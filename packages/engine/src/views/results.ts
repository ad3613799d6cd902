// What an `AccountView` answers with.
import type { BillingState } from '../billing/index.ts';
import type { AlertChange, InvoiceLine, UsageRecord } from '@meterline/contracts';
import type { AllowanceUse } from './allowances.ts';

export interface AccountSummary {
  account: string;
  currency: string;
  timeZone: string;
  payment: 'invoice' | 'balance';
  /** The one in force. */
  plan: string | null;
  end: string | null;
  status: BillingState['status'];
  /** What was paid, less what has fallen due or been deducted. */
  balance: string;
  owed: string;
  /** Invoiced, but not yet due. */
  upcoming: string;
  /** The next step, unless the debt is paid first. */
  next: { status: 'frozen' | 'released'; at: string } | null;
  /** Their numbers run from 1 to this. */
  invoices: number;
  creditNotes: number;
  /** Why its next invoice waits for approval. `since` is null until that invoice's period is closed. */
  hold: { cause: string; since: string | null } | null;
  /** The end of its latest hour with settled usage. */
  settledThrough: string | null;
  /** Up to 20 for each period. */
  unpricedSkus: string[];
}

export interface LiveBill {
  currency: string;
  periodStart: string;
  periodEnd: string;
  asOf: string;
  total: string;
  /** As on an invoice, with the corrections that wait for it. The minimum and later fees are not in it yet. */
  lines: InvoiceLine[];
  /** The part that has passed of the plan's, commitments' and reservations' fees, before tax. It is not in `total`. */
  accrued: { total: string; lines: InvoiceLine[] };
  allowances: AllowanceUse[];
}

/** `at` is when it was raised. `value` is as of now, so it can be a few seconds ahead of `status`. */
export type AlertState = Omit<AlertChange, 'at' | 'sequence'> & { at: string | null };

export interface HourRecords {
  start: string;
  end: string;
  settled: boolean;
  records: UsageRecord[];
}

export interface Payment {
  source: string;
  id: string;
  time: string;
  amount: string;
  invoice?: number | undefined;
}
