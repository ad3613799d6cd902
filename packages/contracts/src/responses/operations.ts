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

/** One partition of one worker. Null stands for "never yet". */
export const PartitionHealth = z.object({
  worker: z.enum(['windowing', 'month-close']),
  partition: count,
  state: z
    .enum(['running', 'stalled', 'stopped', 'dead'])
    .describe(
      'stopped has an alarm. dead has had no commit lately: no worker runs it, or Redis is full. stalled commits but gets no further, though records wait.',
    ),
  position: count.nullable().describe('The next offset to read.'),
  endOffset: count,
  lagRecords: count,
  lagSeconds: z.number().describe('The age of the first unread record; 0 if there is none.'),
  clock: instant.nullable(),
  settledThrough: instant.nullable().describe('The end of the last full UTC hour that is settled. Windowing only.'),
  settledAgeSeconds: seconds,
  outboxDepth: count.describe('Messages that are committed but not yet published.'),
  ownerSeenAt: instant.nullable(),
  ownerAgeSeconds: seconds,
  commitSeconds: seconds.describe("How long its owner's commit before the last one took."),
  alarm: text.nullable(),
});
export type PartitionHealth = z.infer<typeof PartitionHealth>;

/** How far a shard's latest checkpoint is from being overtaken by the retention of usage. */
export const CheckpointHealth = z.object({
  shard: count,
  offset: count.nullable().describe('The usage offset from which a restore goes on. Null if there is no checkpoint.'),
  takenAt: instant.nullable(),
  uncoveredSeconds: z.number().describe('The age of the first record that no checkpoint covers; 0 if there is none.'),
  retentionUsed: z.number().describe('The share of the retention that this record has used up: 1 once it is gone.'),
  alarm: text.nullable(),
});
export type CheckpointHealth = z.infer<typeof CheckpointHealth>;

export const PipelineStatus = z.object({
  namespace: text,
  shards: count,
  clockMode: z.enum(['wall', 'manual']),
  readAt: instant,
  healthy: z.boolean().describe('Whether every partition is running, and there is no other alarm.'),
  partitions: z.array(PartitionHealth),
  holds: z
    .object({ count, oldestSince: instant.nullable(), oldestAgeSeconds: seconds })
    .describe('The invoices that wait for approval. On a manual clock, the age is by that clock.'),
  totals: z
    .object({
      accepted: count,
      rejected: count,
      late: count,
      duplicate: count,
      unpriced: count,
      forwarded: count,
      invoices: count,
      creditNotes: count,
      alerts: count,
    })
    .describe('Since the start of the log. unpriced counts warnings: one for each account, SKU and billing period.'),
  warnings: z.record(text, count).describe('How many were raised, by code.'),
  alarms: texts.describe('What needs a person, though it has stopped no partition.'),
  checkpoints: z.array(CheckpointHealth).describe('By shard, up to 30 seconds old. Empty if they cannot be read.'),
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
