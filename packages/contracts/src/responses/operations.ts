// The pipeline's health and problems, and what the API says about a request itself.
import { z } from 'zod';
import { count, instant, named, text, texts } from '../shapes.ts';
import { EventRejected, WarningRaised } from './events.ts';

export const ProblemBody = named(
  'Problem',
  z.object({
    type: z.literal('about:blank'),
    title: text,
    status: count,
    detail: text,
    errors: z
      .array(
        z.object({
          detail: text,
          index: count.optional(),
          id: text.optional(),
          code: text.optional(),
          path: z.array(z.union([text, count])).optional(),
        }),
      )
      .optional()
      .describe('The invalid events of a batch, or the invalid places of a configuration.'),
  }),
);
export type ProblemBody = z.infer<typeof ProblemBody>;

export const Scope = z.enum(['ingest', 'read', 'admin']);
export type Scope = z.infer<typeof Scope>;

export const Session = named(
  'Session',
  z.object({
    mode: z.enum(['deployment', 'files']),
    scopes: z.array(Scope),
    account: text.nullable(),
  }),
);
export type Session = z.infer<typeof Session>;

const seconds = z.number().nullable();

export const PartitionHealth = z.object({
  worker: z.enum(['windowing', 'month-close']),
  partition: count,
  state: z.enum(['running', 'stalled', 'stopped', 'dead']),
  position: count.nullable(),
  endOffset: count,
  lagRecords: count,
  lagSeconds: z.number(),
  clock: instant.nullable(),
  settledThrough: instant.nullable(),
  settledAgeSeconds: seconds,
  outboxDepth: count,
  ownerSeenAt: instant.nullable(),
  ownerAgeSeconds: seconds,
  commitSeconds: seconds,
  alarm: text.nullable(),
});
export type PartitionHealth = z.infer<typeof PartitionHealth>;

export const CheckpointHealth = z.object({
  shard: count,
  offset: count.nullable(),
  takenAt: instant.nullable(),
  uncoveredSeconds: z.number(),
  retentionUsed: z.number(),
  alarm: text.nullable(),
});
export type CheckpointHealth = z.infer<typeof CheckpointHealth>;

export const PipelineStatus = z.object({
  namespace: text,
  shards: count,
  clockMode: z.enum(['wall', 'manual']),
  readAt: instant,
  healthy: z.boolean(),
  partitions: z.array(PartitionHealth),
  holds: z
    .object({ count, oldestSince: instant.nullable(), oldestAgeSeconds: seconds })
    .describe('The invoices that wait for approval.'),
  totals: z.object({
    accepted: count,
    rejected: count,
    late: count,
    duplicate: count,
    unpriced: count,
    forwarded: count,
    invoices: count,
    creditNotes: count,
    alerts: count,
  }),
  warnings: z.record(text, count).describe('How many were raised, by code.'),
  alarms: texts,
  checkpoints: z.array(CheckpointHealth),
});
export type PipelineStatus = z.infer<typeof PipelineStatus>;

export const Status = named(
  'Status',
  z.union([
    z.object({ mode: z.literal('deployment'), ...PipelineStatus.shape }),
    z.object({ mode: z.literal('files') }),
  ]),
);
export type Status = z.infer<typeof Status>;

export const RecentRejections = named('RecentRejections', z.object({ events: z.array(EventRejected) }));
export type RecentRejections = z.infer<typeof RecentRejections>;

export const RecentWarnings = named('RecentWarnings', z.object({ events: z.array(WarningRaised) }));
export type RecentWarnings = z.infer<typeof RecentWarnings>;

export const UnpricedSkus = named(
  'UnpricedSkus',
  z.object({
    skus: z.array(z.object({ sku: text, accountCount: count, accounts: texts.describe('The first ten.') })),
  }),
);
export type UnpricedSkus = z.infer<typeof UnpricedSkus>;

export const ProblemGroup = z.object({
  type: z.enum(['event.rejected', 'warning.raised']),
  code: text,
  sku: text.nullable(),
  count,
  accountCount: count,
  accounts: texts.describe('The first ten.'),
  firstAt: instant,
  lastAt: instant,
  example: text.describe('The latest reason or message.'),
  remedy: text,
});
export type ProblemGroup = z.infer<typeof ProblemGroup>;

export const ProblemGroups = named('ProblemGroups', z.object({ groups: z.array(ProblemGroup) }));
export type ProblemGroups = z.infer<typeof ProblemGroups>;

/** An OpenAPI or AsyncAPI document. */
export const Specification = named('Document', z.record(text, z.unknown()));
