import { KafkaError, type KafkaClient, type TopicSpec } from '@meterline/kafka';
import { SettingsError } from '@meterline/runtime';
import type { Settings } from './settings.ts';
import type { Topics } from './topics.ts';

interface Namespace {
  kafka: KafkaClient;
  topics: Topics;
  settings: Settings;
}

const SAFE_REPLICAS = 3;
const FOR_EVER = { 'retention.ms': '-1', 'retention.bytes': '-1', 'cleanup.policy': 'delete' };
const APPEND_TIME = { 'message.timestamp.type': 'LogAppendTime' };
/** An invoice is one message, however many lines it has. The second size is the most that managed services often allow. */
const INVOICE_BYTES = [32 * 2 ** 20, 8 * 2 ** 20];

const refusedAs = (error: unknown, ...types: string[]): error is KafkaError =>
  error instanceof KafkaError && types.includes(error.type ?? '');

/** Two, so that an acknowledged record is on two brokers, unless that would stop writes whenever one is down. */
const safeInSync = (replicas: number) => (replicas >= SAFE_REPLICAS ? 2 : 1);

const partitionsOf = (topics: Topics, topic: string, shards: number) => (topic === topics.config ? 1 : shards);

/** Kafka lists only the brokers that are up, but a controller knows the rest, so three are asked for in any case. */
async function planReplicas({ kafka, topics, settings }: Namespace): Promise<number[]> {
  if (settings.topics.replicas) return [settings.topics.replicas];
  const { brokerCount, layout } = await kafka.describe(topics.config);
  if (layout?.[0]) return [layout[0].replicaCount];
  return brokerCount === 1 ? [SAFE_REPLICAS, 1] : [SAFE_REPLICAS];
}

async function createReplicated({ kafka, settings }: Namespace, spec: TopicSpec, choices: number[]): Promise<number> {
  for (const replicas of choices) {
    const inSync = settings.topics.minInSync ?? safeInSync(replicas);
    if (inSync > replicas)
      throw new SettingsError(`${inSync} replicas cannot be in sync where a topic has ${replicas}`);
    try {
      await kafka.createTopics([{ ...spec, replicas, config: { ...spec.config, 'min.insync.replicas': `${inSync}` } }]);
      return replicas;
    } catch (error) {
      if (!refusedAs(error, 'INVALID_REPLICATION_FACTOR')) throw error;
      if (replicas !== choices.at(-1)) continue;
      throw new SettingsError(`${error.message}. Start the missing brokers, or choose fewer with "init --replicas"`);
    }
  }
  throw new RangeError('there is no number of replicas to try');
}

/** Tries each size and then the broker's own, unless one was chosen. Gives a warning if the first was refused. */
async function createLarge(namespace: Namespace, spec: TopicSpec, replicas: number[]): Promise<string[]> {
  const chosen = namespace.settings.topics.maxInvoiceBytes;
  let refusal: KafkaError | undefined;
  for (const bytes of chosen ? [chosen] : [...INVOICE_BYTES, undefined]) {
    const config = { ...spec.config, ...(bytes && { 'max.message.bytes': String(bytes) }) };
    try {
      await createReplicated(namespace, { ...spec, config }, replicas);
      const limit = bytes ? `${bytes / 2 ** 20} MiB` : "the broker's default size";
      return refusal ? [`${spec.topic} takes invoices of up to ${limit}, as more was refused. ${refusal.message}`] : [];
    } catch (error) {
      if (!refusedAs(error, 'POLICY_VIOLATION', 'INVALID_CONFIG', 'INVALID_REQUEST')) throw error;
      refusal ??= error;
    }
  }
  throw refusal;
}

/** Creates the topics that are missing, with as many replicas as the others have. Gives warnings. */
export async function createMissingTopics(namespace: Namespace, shards: number): Promise<string[]> {
  const { kafka, topics } = namespace;
  const warnings: string[] = [];
  let replicas = await planReplicas(namespace);
  for (const topic of Object.values(topics)) {
    if ((await kafka.partitionCount(topic)) !== undefined) continue;
    const spec = { topic, partitions: partitionsOf(topics, topic, shards), config: { ...FOR_EVER, ...APPEND_TIME } };
    if (topic === topics.invoices || topic === topics.webhook)
      warnings.push(...(await createLarge(namespace, spec, replicas)));
    else replicas = [await createReplicated(namespace, spec, replicas)];
  }
  return warnings;
}

function replicationRisks({ topics: chosen }: Settings, replicas: number, inSync: number, brokerCount: number) {
  const wantedReplicas = chosen.replicas ?? Math.min(SAFE_REPLICAS, brokerCount);
  const wantedInSync = chosen.minInSync ?? safeInSync(replicas);
  return [
    replicas < wantedReplicas &&
      `has ${replicas} of ${wantedReplicas} replicas: add the rest with kafka-reassign-partitions`,
    inSync < wantedInSync &&
      `has min.insync.replicas=${inSync}, so one broker's loss can lose acknowledged records: set it to ${wantedInSync} with kafka-configs`,
    inSync > 1 &&
      inSync >= replicas &&
      `has min.insync.replicas=${inSync} and ${replicas} replicas, so writes stop whenever a broker is down`,
  ];
}

/** Throws for what would give wrong bills, and returns what merely puts recovery at risk. */
async function checkTopic({ kafka, topics, settings }: Namespace, topic: string, shards: number): Promise<string[]> {
  const config = await kafka.topicConfig(topic);
  const { brokerCount, layout = [] } = await kafka.describe(topic);
  const needed = partitionsOf(topics, topic, shards);
  if (layout.length < needed) throw new SettingsError(`${topic} needs ${needed} partitions`);
  if (config['cleanup.policy']?.includes('compact')) {
    throw new SettingsError(`${topic} is compacted, which drops records: set cleanup.policy=delete`);
  }
  if (topic === topics.usage && config['message.timestamp.type'] !== 'LogAppendTime') {
    throw new SettingsError(`${topic} takes its times from producers: set message.timestamp.type=LogAppendTime`);
  }
  const limited = config['retention.ms'] !== '-1' || config['retention.bytes'] !== '-1';
  const replicas = Math.min(...layout.map(({ replicaCount }) => replicaCount));
  return [
    limited &&
      [topics.invoices, topics['credit-notes'], topics.config, topics.checkpoints, topics.notes].includes(topic) &&
      'has limited retention, so Redis cannot be rebuilt from Kafka alone: keep backups of it',
    config['unclean.leader.election.enable'] === 'true' &&
      'allows unclean leader election, which can lose acknowledged records',
    ...replicationRisks(settings, replicas, Number(config['min.insync.replicas'] ?? 1), brokerCount),
  ].flatMap((risk) => (risk ? `${topic} ${risk}` : []));
}

export async function checkTopics(namespace: Namespace, shards: number): Promise<string[]> {
  const checks = Object.values(namespace.topics).map((topic) => checkTopic(namespace, topic, shards));
  return (await Promise.all(checks)).flat();
}
