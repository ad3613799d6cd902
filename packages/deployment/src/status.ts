import { WARNING_CODES } from '@meterline/contracts';
import type { PartitionHealth, PipelineStatus } from '@meterline/contracts/responses';
import { memoryUsed } from '@meterline/store';
import { ROLES, inputOf, readBacklog, type PartitionBacklog } from './backlog.ts';
import { readCheckpointHealth } from './checkpoints/health.ts';
import type { Deployment } from './deployment.ts';
import { isAheadOfRealTime } from './manual-time.ts';

export const TOTALS = [
  'accepted',
  'rejected',
  'late',
  'duplicate',
  'unpriced',
  'forwarded',
  'invoices',
  'creditNotes',
  'alerts',
] as const satisfies (keyof PipelineTotals)[];

export type PipelineTotals = PipelineStatus['totals'];

/** An owner commits every few seconds even when idle. */
const DEAD_AFTER_SECONDS = 30;
/** Longer than a failover. */
const STALLED_AFTER_SECONDS = 20;
const COVERAGE_MAX_AGE_MS = 30_000;

/** A commit needs room of its own, so Redis can refuse it a little below the limit. */
const NEARLY_FULL = 0.9;

export const REDIS_IS_FULL =
  'Redis is out of memory, so workers cannot commit. Raise its maxmemory, and they carry on by themselves';
const CLOCK_IS_AHEAD =
  'The clock is ahead of real time, so usage is billed late or rejected. It cannot go back: load the history into a new namespace';

const instant = (ms: number | undefined) => (ms ? new Date(ms).toISOString() : null);
const ageSeconds = (ms: number | undefined, nowMs: number) => (ms ? Math.max(0, nowMs - ms) / 1000 : null);
const toMs = (seconds: number | undefined) => seconds && seconds * 1000;

async function healthOf(deployment: Deployment, backlog: PartitionBacklog, nowMs: number): Promise<PartitionHealth> {
  const { role, partition, position, start, end, figures, seenAtMs, alarm } = backlog;
  const next = Math.max(position ?? 0, start);
  const firstUnreadMs =
    next < end ? await deployment.kafka.timeAt(inputOf(deployment, role), partition, next) : undefined;
  const ownerAgeSeconds = ageSeconds(seenAtMs, nowMs);
  const alive = ownerAgeSeconds !== null && ownerAgeSeconds <= DEAD_AFTER_SECONDS;
  const lagSeconds = ageSeconds(firstUnreadMs, nowMs) ?? 0;
  const stillSeconds = (figures.stillSeconds ?? 0) + (ownerAgeSeconds ?? 0);
  const stalled = Math.min(lagSeconds, stillSeconds) > STALLED_AFTER_SECONDS;
  return {
    worker: role,
    partition,
    state: alarm ? 'stopped' : !alive ? 'dead' : stalled ? 'stalled' : 'running',
    position: position ?? null,
    endOffset: end,
    lagRecords: Math.max(0, end - next),
    lagSeconds,
    clock: instant(toMs(figures.clock)),
    settledThrough: instant(toMs(figures.settledThrough)),
    settledAgeSeconds: ageSeconds(toMs(figures.settledThrough), nowMs),
    outboxDepth: backlog.outboxDepth,
    ownerSeenAt: instant(seenAtMs),
    ownerAgeSeconds,
    commitSeconds: figures.commitSeconds ?? null,
    alarm: alarm ?? null,
  };
}

const sumOf = (backlog: PartitionBacklog[], name: string) =>
  backlog.reduce((sum, { figures }) => sum + (figures[name] ?? 0), 0);

function warningsOf(backlog: PartitionBacklog[]): Record<string, number> {
  const counts = WARNING_CODES.map((code) => [code, sumOf(backlog, `warning:${code}`)] as const);
  return Object.fromEntries(counts.filter(([, count]) => count > 0));
}

function holdsOf(backlog: PartitionBacklog[], nowMs: number): PipelineStatus['holds'] {
  const holding = backlog.filter(({ figures }) => figures.heldInvoices);
  if (holding.length === 0) return { count: 0, oldestSince: null, oldestAgeSeconds: null };
  const sinceMs = 1000 * Math.min(...holding.map(({ figures }) => figures.heldSince ?? Infinity));
  const isLive = backlog.some(({ figures }) => figures.live);
  const clockMs = isLive ? nowMs : 1000 * Math.max(...backlog.map(({ figures }) => figures.clock ?? 0));
  return {
    count: sumOf(holding, 'heldInvoices'),
    oldestSince: instant(sinceMs),
    oldestAgeSeconds: ageSeconds(sinceMs, clockMs),
  };
}

type Coverage = Pick<PipelineStatus, 'checkpoints' | 'alarms'>;

const coverages = new WeakMap<Deployment, { coverage: Coverage; readAtMs: number }>();

/** It takes several requests a shard, and changes slowly. */
async function readCoverage(deployment: Deployment): Promise<Coverage> {
  const known = coverages.get(deployment);
  if (known && performance.now() - known.readAtMs < COVERAGE_MAX_AGE_MS) return known.coverage;
  try {
    // A namespace of an earlier version has no checkpoints until `init` or a worker has made their topics.
    const hasTopics = (await deployment.kafka.partitionCount(deployment.topics.notes)) !== undefined;
    const checkpoints = hasTopics ? await readCheckpointHealth(deployment) : [];
    const alarms = checkpoints.flatMap(({ shard, alarm }) => (alarm ? `Shard ${shard}: ${alarm}` : []));
    coverages.set(deployment, { coverage: { checkpoints, alarms }, readAtMs: performance.now() });
    return { checkpoints, alarms };
  } catch (error) {
    return { checkpoints: [], alarms: [`The checkpoints cannot be read. ${(error as Error).message}`] };
  }
}

/** Where the whole pipeline stands, as plain JSON. It is read from Kafka and Redis, so no worker need be alive. */
export async function readPipelineStatus(deployment: Deployment): Promise<PipelineStatus> {
  const { settings, shards } = deployment;
  const backlog = (await Promise.all(ROLES.map((role) => readBacklog(deployment, role)))).flat();
  const nowMs = Date.now();
  const partitions = await Promise.all(backlog.map((one) => healthOf(deployment, one, nowMs)));
  const { checkpoints, alarms: coverageAlarms } = await readCoverage(deployment);
  const hasDead = partitions.some(({ state }) => state === 'dead');
  const isFull = (await memoryUsed(deployment.redis)) >= (hasDead ? NEARLY_FULL : 1);
  const isAhead = backlog.some(({ figures }) => figures.live && isAheadOfRealTime(figures.clock ?? 0));
  const alarms = [...(isFull ? [REDIS_IS_FULL] : []), ...(isAhead ? [CLOCK_IS_AHEAD] : []), ...coverageAlarms];
  const totals = TOTALS.map((name) => [name, sumOf(backlog, name)]);
  return {
    namespace: settings.namespace,
    shards,
    clockMode: backlog.some(({ figures }) => figures.live) ? 'wall' : settings.clock,
    readAt: new Date(nowMs).toISOString(),
    healthy: partitions.every(({ state }) => state === 'running') && alarms.length === 0,
    partitions,
    checkpoints,
    alarms,
    holds: holdsOf(backlog, nowMs),
    totals: Object.fromEntries(totals) as PipelineTotals,
    warnings: warningsOf(backlog),
  };
}
