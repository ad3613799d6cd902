import type { PartitionHealth, PipelineStatus } from '@meterline/contracts/responses';
import { REDIS_IS_FULL } from '@meterline/deployment';
import { grouped, table } from './columns.ts';
import { printable } from './terminal.ts';

const HEAD = ['Worker', 'Part', 'State', 'Clock (UTC)', 'Lag', 'Behind', 'Settled', 'Outbox', 'Seen', 'Commit'];
const FIRST_NUMERIC = 4;
const UNITS = [
  ['d', 86_400],
  ['h', 3600],
  ['min', 60],
] as const;

function duration(seconds: number | null): string {
  if (seconds === null) return '-';
  const [unit, size] = UNITS.find(([, length]) => seconds >= 2 * length) ?? ['s', 1];
  return `${Math.floor(seconds / size)} ${unit}`;
}

const rowOf = (health: PartitionHealth) => [
  health.worker,
  String(health.partition),
  health.state,
  health.clock?.slice(0, 16).replace('T', ' ') ?? '-',
  grouped(String(health.lagRecords)),
  duration(health.lagSeconds),
  duration(health.settledAgeSeconds),
  grouped(String(health.outboxDepth)),
  duration(health.ownerAgeSeconds),
  health.commitSeconds === null ? '-' : `${(health.commitSeconds * 1000).toFixed(1)} ms`,
];

const counted = (counts: Record<string, number>) =>
  Object.entries(counts)
    .map(([name, count]) => `${grouped(String(count))} ${name.replace('creditNotes', 'credit notes')}`)
    .join(', ');

function checkpointLines({ checkpoints, readAt }: PipelineStatus): string[] {
  const times = checkpoints.flatMap(({ takenAt }) => (takenAt ? Date.parse(takenAt) : []));
  if (times.length === 0) return [];
  const age = duration(Math.max(0, Date.parse(readAt) - Math.min(...times)) / 1000);
  return [`Checkpoints: ${times.length} of ${checkpoints.length} shards have one, at most ${age} old`];
}

export function statusText(status: PipelineStatus): string {
  const { namespace, shards, clockMode, partitions, totals, warnings, holds, alarms } = status;
  // A worker shows that it is alive by its commits, which a full Redis refuses.
  const canTell = !alarms.includes(REDIS_IS_FULL);
  const dead = new Set(partitions.flatMap(({ state, worker }) => (canTell && state === 'dead' ? worker : [])));
  return [
    `Namespace ${namespace}: ${shards} shards, on the ${clockMode} clock\n`,
    `${table(HEAD, partitions.map(rowOf), FIRST_NUMERIC)}\n`,
    counted(totals),
    ...(Object.keys(warnings).length > 0 ? [`Warnings: ${counted(warnings)}`] : []),
    ...(holds.count > 0
      ? [`Held invoices: ${grouped(String(holds.count))}, the oldest for ${duration(holds.oldestAgeSeconds)}`]
      : []),
    ...checkpointLines(status),
    ...alarms.map((alarm) => printable(`Alarm. ${alarm}`)),
    ...[...dead].map((worker) => `No worker is running some ${worker} partitions: start "meterline worker ${worker}".`),
    ...partitions.flatMap(({ worker, partition, state }) =>
      state === 'stalled'
        ? `Records wait on ${worker} partition ${partition}, and it stands still: see its worker's /readyz and log.`
        : [],
    ),
    ...partitions.flatMap(({ worker, partition, alarm }) =>
      alarm ? printable(`Alarm on ${worker} partition ${partition}: ${alarm}`) : [],
    ),
  ].join('\n');
}
