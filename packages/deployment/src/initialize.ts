import { SettingsError, type Log } from '@meterline/runtime';
import { checkRedis } from '@meterline/store';
import type { Settings } from './settings.ts';
import { controlMessage } from './control.ts';
import { Connections, Deployment, requireSecret } from './deployment.ts';

export const DEFAULT_SHARDS = 8;

const FOR_EVER = { 'retention.ms': '-1', 'retention.bytes': '-1', 'cleanup.policy': 'delete' };
const APPEND_TIME = { 'message.timestamp.type': 'LogAppendTime' };
/** An invoice is one message, however many lines it has. */
const LARGE_MESSAGES = { 'max.message.bytes': String(32 * 2 ** 20) };

async function createTopics({ kafka, topics }: Connections, shards: number): Promise<void> {
  await kafka.createTopics(
    Object.values(topics).map((topic) => ({
      topic,
      partitions: topic === topics.config ? 1 : shards,
      config: { ...FOR_EVER, ...APPEND_TIME, ...(topic === topics.invoices && LARGE_MESSAGES) },
    })),
  );
}

/** Throws for what would give wrong bills, and returns what merely puts recovery at risk. */
async function checkTopics({ kafka, topics }: Connections, shards: number): Promise<string[]> {
  const warnings: string[] = [];
  for (const topic of Object.values(topics)) {
    const config = await kafka.topicConfig(topic);
    const needed = topic === topics.config ? 1 : shards;
    if (((await kafka.partitionCount(topic)) ?? 0) < needed)
      throw new SettingsError(`${topic} needs ${needed} partitions`);
    if (config['cleanup.policy']?.includes('compact')) {
      throw new SettingsError(`${topic} is compacted, which drops records: set cleanup.policy=delete`);
    }
    if (topic === topics.usage && config['message.timestamp.type'] !== 'LogAppendTime') {
      throw new SettingsError(`${topic} takes its times from producers: set message.timestamp.type=LogAppendTime`);
    }
    const limited = config['retention.ms'] !== '-1' || config['retention.bytes'] !== '-1';
    if (limited && [topics.usage, topics.invoices, topics.config].includes(topic)) {
      warnings.push(`${topic} has limited retention, so Redis cannot be rebuilt from Kafka alone: keep backups of it`);
    }
    if (config['unclean.leader.election.enable'] === 'true') {
      warnings.push(`${topic} allows unclean leader election, which can lose acknowledged records`);
    }
  }
  return warnings;
}

/** Tells the shards which clock is meant, so that a replay needs no setting to judge what is late or in the future. */
export const announceClock = (deployment: Deployment) =>
  deployment.sendControl(() => [{ type: 'clock', mode: deployment.settings.clock, sentAtMs: Date.now() }]);

/** Creates what is missing and checks the rest. Safe to repeat. */
export const initialize = (settings: Settings, log: Log, wantedShards?: number) =>
  createNamespace(settings, log, wantedShards, announceClock);

/** Without `finish`, the usage topic is left empty. */
export async function createNamespace(
  settings: Settings,
  log: Log,
  wantedShards?: number,
  finish?: typeof announceClock,
) {
  requireSecret(settings);
  const connections = await Connections.open(settings, log);
  try {
    const { kafka, topics, signer, producer, avro, redis } = connections;
    const fixed = await connections.readShards();
    const planned = fixed ?? wantedShards ?? (await kafka.partitionCount(topics.usage)) ?? DEFAULT_SHARDS;
    await createTopics(connections, planned);
    const warnings = [...(await checkTopics(connections, planned)), ...(await checkRedis(redis))];
    if (!fixed) await producer.send([controlMessage(signer, topics.config, 0, { type: 'manifest', shards: planned })]);
    // Of two that race, the first manifest counts.
    const shards = fixed ?? (await connections.readShards()) ?? planned;
    if (wantedShards !== undefined && wantedShards !== shards) {
      throw new SettingsError(
        `namespace ${settings.namespace} has ${shards} shards, and that cannot be changed in place: see "meterline reshard"`,
      );
    }
    const schemaId = await avro?.register(topics.usage);
    await finish?.(new Deployment(connections, shards));
    return { shards, topics: Object.values(topics), schemaId, warnings };
  } finally {
    await connections.close();
  }
}
