import { WARNING_CODES } from '@meterline/contracts';
import type { PartitionHealth, PipelineStatus } from '@meterline/contracts/responses';
import { Counter, Gauge, type Registry } from 'prom-client';
import type { Deployment } from './deployment.ts';
import { TOTALS, readPipelineStatus, type PipelineTotals } from './status.ts';

const CACHE_MS = 2000;
/** Well inside Prometheus's default scrape timeout. */
const ANSWER_WITHIN_MS = 3000;

const PARTITION_GAUGES: [name: string, help: string, read: (health: PartitionHealth) => number | null][] = [
  ['lag_records', 'Records that the worker has not read yet.', (one) => one.lagRecords],
  ['lag_seconds', 'The age of the first unread record.', (one) => one.lagSeconds],
  ['clock_timestamp_seconds', 'The billing clock.', ({ clock }) => (clock ? Date.parse(clock) / 1000 : null)],
  ['settled_age_seconds', 'How long ago the last settled UTC hour ended.', (one) => one.settledAgeSeconds],
  ['outbox_messages', 'Messages that are committed but not yet published.', (one) => one.outboxDepth],
  ['owner_age_seconds', 'How long ago the partition was last committed.', (one) => one.ownerAgeSeconds],
  ['partition_dead', '1 if no worker has committed the partition lately.', (one) => Number(one.state === 'dead')],
  ['partition_stalled', '1 if records wait and the owner gets no further.', (one) => Number(one.state === 'stalled')],
  ['partition_stopped', '1 if the partition has stopped with an alarm.', (one) => Number(one.state === 'stopped')],
];

const COUNTERS: Record<keyof PipelineTotals, [name: string, help: string]> = {
  accepted: ['events_accepted', 'Events that took effect.'],
  rejected: ['events_rejected', 'Events that were rejected, whole or in part.'],
  late: ['events_late', 'Accepted events for an hour that was already settled.'],
  duplicate: ['events_duplicate', 'Events that repeated earlier ones.'],
  forwarded: ['events_forwarded', "Records that were sent on to their account's partition."],
  unpriced: ['unpriced', 'Warnings of unpriced usage: one for each account, SKU and billing period.'],
  invoices: ['invoices', 'Invoices that were issued.'],
  creditNotes: ['credit_notes', 'Credit notes that were issued.'],
  alerts: ['alerts', 'Spend alerts that were raised or cleared.'],
};

/** Gives undefined for a read that fails or is slow. A slow one is not started again until it has ended. */
function cachedStatus(deployment: Deployment): () => Promise<PipelineStatus | undefined> {
  let answer: Promise<PipelineStatus | undefined> = Promise.resolve(undefined);
  let staleAtMs = 0;
  return () => {
    if (performance.now() < staleAtMs) return answer;
    staleAtMs = Infinity;
    answer = new Promise((resolve) => {
      const timer = setTimeout(resolve, ANSWER_WITHIN_MS, undefined);
      void readPipelineStatus(deployment)
        .catch((error: Error) => void deployment.log.warn({ reason: error.message }, 'cannot read the status'))
        .then((status) => {
          clearTimeout(timer);
          staleAtMs = performance.now() + CACHE_MS;
          answer = Promise.resolve(status);
          resolve(status);
        });
    });
    return answer;
  };
}

/** Adds the whole pipeline's figures. Every process reports the same ones, so a query takes their `max`. */
export function registerPipelineMetrics(metrics: Registry, deployment: Deployment): void {
  const read = cachedStatus(deployment);
  const labels = { deployment: deployment.settings.namespace };
  const add = <Metric extends Gauge | Counter>(
    Kind: new (options: ConstructorParameters<typeof Gauge>[0] & ConstructorParameters<typeof Counter>[0]) => Metric,
    [name, help]: [string, string],
    fill: (metric: Metric, status: PipelineStatus | undefined) => void,
  ) => {
    const collect = async () => {
      const status = await read();
      metric.reset();
      fill(metric, status);
    };
    const labelNames = ['deployment', 'worker', 'partition', 'code'];
    const metric: Metric = new Kind({ name: `meterline_${name}`, help, labelNames, collect, registers: [metrics] });
  };

  add<Gauge>(Gauge, ['status_up', '1 if Kafka and Redis answered; otherwise the figures are left out.'], (up, status) =>
    up.set(labels, Number(status !== undefined)),
  );
  add<Gauge>(Gauge, ['wall_clock', '1 on the wall clock, 0 on a manual one.'], (gauge, status) => {
    if (status) gauge.set(labels, Number(status.clockMode === 'wall'));
  });
  for (const [name, help, valueOf] of PARTITION_GAUGES) {
    add<Gauge>(Gauge, [name, help], (gauge, status) => {
      for (const health of status?.partitions ?? []) {
        const value = valueOf(health);
        if (value !== null) gauge.set({ ...labels, worker: health.worker, partition: health.partition }, value);
      }
    });
  }
  const retention = 'The share of its retention that usage in no checkpoint has used up.';
  add<Gauge>(Gauge, ['checkpoint_retention_used', retention], (gauge, status) => {
    for (const one of status?.checkpoints ?? []) gauge.set({ ...labels, partition: one.shard }, one.retentionUsed);
  });
  add<Gauge>(Gauge, ['held_invoices', 'Invoices that wait for approval.'], (gauge, status) => {
    if (status) gauge.set(labels, status.holds.count);
  });
  add<Gauge>(
    Gauge,
    ['held_invoice_age_seconds', 'How long the oldest has waited; 0 if none does.'],
    (gauge, status) => {
      if (status) gauge.set(labels, status.holds.oldestAgeSeconds ?? 0);
    },
  );
  // Every code is there from the start, since `increase` misses the step that makes a series appear.
  add<Counter>(Counter, ['warnings_total', 'Warnings that were raised.'], (counter, status) => {
    if (status) for (const code of WARNING_CODES) counter.inc({ ...labels, code }, status.warnings[code] ?? 0);
  });
  for (const total of TOTALS) {
    const [name, help] = COUNTERS[total];
    add<Counter>(Counter, [`${name}_total`, help], (counter, status) => {
      if (status) counter.inc(labels, status.totals[total]);
    });
  }
}
