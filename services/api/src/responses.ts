// The bodies of the routes under /api/v1. An error is a `ProblemBody`.
import type {
  AccountConfig,
  AccountDocument,
  ArrearsEvent,
  Config,
  CreditNoteEvent,
  InvoiceEvent,
  Pricing,
  RejectionEvent,
  Subscription,
} from '@meterline/contracts';
import type { PipelineStatus } from '@meterline/deployment';
import type {
  AccountSummary,
  AlertState,
  Granularity,
  HourRecords,
  LiveBill,
  Payment,
  UsageBucket,
} from '@meterline/engine';
import type { z } from 'zod';
import type { CHANGE_BODIES } from './documents/changes.ts';
import type { FINANCE_BODIES } from './documents/finance.ts';
import type { TERMS_BODIES, problemGroup } from './documents/terms.ts';

export type { ConfigResult, EditPrice, MoneyResult } from '@meterline/acts';
export type { Access, AlertState, BurnDown, Draft, Receivable, SkuBurnDown, Statement } from '@meterline/engine';
export type { Estimate, Explanation } from '@meterline/reports';
export type { AccountSummary, InvoiceEvent, LiveBill, Payment };

export type Scope = 'ingest' | 'read' | 'admin';

interface Page {
  /** The `cursor` of the next page; null on the last. */
  next: string | null;
}

export interface ProblemBody {
  type: 'about:blank';
  title: string;
  status: number;
  detail: string;
  /** The invalid events of a batch, or the invalid places of a configuration. */
  errors?: { detail: string; index?: number; id?: string; code?: string; path?: (string | number)[] }[];
}

/** GET /session */
export interface Session {
  /** `files` under `bill --serve`, which is read-only and has no pipeline. */
  mode: 'deployment' | 'files';
  scopes: Scope[];
  /** The one account that the token may read. */
  account: string | null;
}

/** GET /status */
export type Status = { mode: 'files' } | ({ mode: 'deployment' } & PipelineStatus);

/** GET /accounts?search=&status=&limit=&cursor= */
export interface AccountPage extends Page {
  accounts: AccountSummary[];
  /** How many match the search and the status. */
  total: number;
  /** How many match the search, by status. */
  counts: Record<AccountSummary['status'], number>;
}

/** GET /accounts/{account}/balance */
export type Balance = Pick<AccountSummary, 'currency' | 'status' | 'balance' | 'owed' | 'upcoming' | 'next'> & {
  available: string;
};

/** GET /accounts/{account}/arrears?limit=&cursor=, newest first */
export interface ArrearsPage extends Page {
  arrears: ArrearsEvent[];
}

/** GET /accounts/{account}/payments?limit=&cursor=, newest first */
export interface PaymentPage extends Page {
  payments: Payment[];
}

/** GET /accounts/{account}/usage?granularity=&from=&to= */
export interface Usage {
  granularity: Granularity;
  currency: string;
  timeZone: string;
  from: string;
  to: string;
  buckets: UsageBucket[];
}

/** GET /accounts/{account}/records?from=&to=&sku=&resource=&limit=&cursor=. A large hour continues on the next page. */
export interface RecordPage extends Page {
  hours: HourRecords[];
}

/**
 * GET /accounts/{account}/invoices?limit=&cursor=, newest first. Below it are /{number}, /{number}/html and
 * /{number}/explanation?line=&sku=&resource=&hours=&limit=&revisions=
 */
export interface InvoicePage extends Page {
  invoices: InvoiceEvent[];
}

/** GET /rejected?account=&limit=, newest first */
export interface RecentRejections {
  events: RejectionEvent[];
}

/** GET /unpriced */
export interface UnpricedSkus {
  skus: { sku: string; accountCount: number; /** The first few. */ accounts: string[] }[];
}

/** GET /config, /catalog and /config/versions/{version} */
export interface VersionedConfig {
  version: number;
  config: Config;
}

/** GET /accounts/{account}/config */
export interface VersionedAccountConfig {
  version: number;
  config: AccountConfig;
  written: AccountDocument;
}

type Change<Name extends keyof typeof CHANGE_BODIES> = z.infer<(typeof CHANGE_BODIES)[Name]>;

/** GET /config/versions?limit=&cursor= */
export type ConfigHistory = Change<'ConfigHistory'>;

/** GET /accounts/{account}/terms */
export interface AccountTerms {
  currency: string;
  asOf: string;
  plan: string | null;
  prices: {
    sku: string;
    measure: string;
    unit: string;
    dimensions: string[];
    pricing: Pricing | null;
    source: 'own' | 'plan' | 'list';
    until: string | null;
  }[];
  subscriptions: { name: string; state: 'upcoming' | 'active' | 'ended'; config: Subscription }[];
}

/** GET /accounts/{account}/commitments?limit=&cursor= */
export type Commitments = z.infer<typeof TERMS_BODIES.Commitments>;

/** GET /accounts/{account}/alerts */
export interface Alerts {
  alerts: AlertState[];
}

/** GET /accounts/{account}/credit-notes?limit=&cursor=, newest first. Below it are /{number}, with /html and /pdf. */
export interface CreditNotePage extends Page {
  creditNotes: CreditNoteEvent[];
}

type Money<Name extends keyof typeof FINANCE_BODIES> = z.infer<(typeof FINANCE_BODIES)[Name]>;

/** GET /accounts/{account}/receivables?limit=&cursor=, newest first */
export type Receivables = Money<'Receivables'>;

/** GET /accounts/{account}/timeline?limit=&cursor=, newest first */
export type Timeline = Money<'Timeline'>;
export type TimelineEntry = Timeline['entries'][number];

/** GET /invoices?kind=&period=&status=&currency=&search=&sort=&order=&limit=&cursor=. /invoices.csv has no pages. */
export type DocumentPage = Money<'DocumentPage'>;
export type DocumentRow = DocumentPage['documents'][number];

/** GET /finance?period= */
export type Finance = Money<'Finance'>;

/** GET /finance/accounts?period=&limit= */
export type LargestAccounts = Money<'LargestAccounts'>;

/** GET /drafts?state=&flagged=&currency=&limit=&cursor= */
export type DraftPage = Money<'DraftPage'>;
export type DraftRow = DraftPage['drafts'][number];

/** GET /problems?account= */
export interface ProblemGroups {
  groups: ProblemGroup[];
}
export type ProblemGroup = z.infer<typeof problemGroup>;
