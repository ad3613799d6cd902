import type { CheckpointHealth } from '@meterline/contracts/responses';
import type { Deployment } from '../deployment.ts';
import { listCheckpoints } from './catalog.ts';

const ALARM_AT_SHARE = 0.5;
/** Kafka's default, for a client that may not read the topic's settings. */
const ASSUMED: Record<string, string> = { 'retention.ms': String(7 * 86_400_000) };

function alarmOf(retentionUsed: number, isOvertaken: boolean): string | null {
  const advice = 'Check that both workers run, and take one with "meterline checkpoint"';
  if (isOvertaken) return `Kafka has dropped usage that no checkpoint covers, so Redis holds the only copy. ${advice}`;
  if (retentionUsed < ALARM_AT_SHARE) return null;
  return `usage that no checkpoint covers has used ${Math.floor(100 * retentionUsed)}% of its retention. ${advice}`;
}

export async function readCheckpointHealth(
  deployment: Deployment,
  shards = deployment.shardNumbers,
): Promise<CheckpointHealth[]> {
  const { kafka, topics } = deployment;
  const [config, bounds] = await Promise.all([
    kafka.topicConfig(topics.usage).catch(() => ASSUMED),
    kafka.offsets(topics.usage),
  ]);
  const [retentionMs, retentionBytes] = [Number(config['retention.ms'] ?? -1), Number(config['retention.bytes'] ?? -1)];
  const healthOf = async (shard: number): Promise<CheckpointHealth> => {
    const { start = 0, end = 0 } = bounds[shard] ?? {};
    const latest = (await listCheckpoints(deployment, shard)).at(-1)?.windowing;
    const next = latest?.position ?? 0;
    const first = Math.max(next, start);
    const firstMs = first < end ? await kafka.timeAt(topics.usage, shard, first) : undefined;
    const uncoveredMs = firstMs === undefined ? 0 : Math.max(0, Date.now() - firstMs);
    const byTime = retentionMs > 0 ? uncoveredMs / retentionMs : 0;
    // A partition that is limited by size holds about as many records as it may, once it has begun to drop them.
    const bySize = retentionBytes > 0 && start > 0 && first < end ? (end - first) / (end - start) : 0;
    const retentionUsed = next < start ? 1 : Math.min(1, Math.max(byTime, bySize));
    return {
      shard,
      offset: latest?.position ?? null,
      takenAt: latest ? new Date(latest.marker.sentAtMs).toISOString() : null,
      uncoveredSeconds: uncoveredMs / 1000,
      retentionUsed,
      alarm: alarmOf(retentionUsed, next < start),
    };
  };
  return Promise.all(shards.map(healthOf));
}
