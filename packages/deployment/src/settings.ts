import { hostname } from 'node:os';
import type { RegistrySettings } from '@meterline/avro';
import { KAFKA_NEEDS, kafkaSettings, kafkaVariables, type KafkaSettings } from '@meterline/kafka';
import {
  LOG_LEVELS,
  SettingsError,
  oneOf,
  optionalText,
  parseVariables,
  splitList,
  wholeNumberText,
  type LogLevel,
  type Needs,
} from '@meterline/runtime';
import { z } from 'zod';

export interface Settings {
  kafka: KafkaSettings;
  /** For topics that are yet to be created. */
  topics: { replicas?: number; minInSync?: number; maxInvoiceBytes?: number };
  redisUrl: string;
  redisTlsCaFile?: string;
  schemaRegistry?: RegistrySettings;
  namespace: string;
  clock: 'wall' | 'manual';
  /** The signing secret first, then the retired ones that stay valid for replay. Empty when none is set. */
  secrets: string[];
  /** Fingerprints of secrets that nobody has any more. */
  lostSecrets: string[];
  port?: number;
  host: string;
  /** Under which a worker that is restarted takes its own place in the group. */
  workerName?: string;
  sessionTimeoutMs: number;
  /** How often each shard's state is copied to Kafka. */
  checkpointSeconds: number;
  logLevel: LogLevel;
}

const NAME_RULE = 'must be at most 200 letters, digits, dots, dashes and underscores';

/** For a Service named meterline, Kubernetes sets METERLINE_PORT to its address in every pod of the namespace. */
const unlessServiceLink = (text: unknown) => (/^(tcp|udp|sctp):\/\//.test(String(text)) ? undefined : text);

const variables = z.object({
  ...kafkaVariables.shape,
  METERLINE_TOPIC_REPLICAS: wholeNumberText(1, 32).optional(),
  METERLINE_TOPIC_MIN_IN_SYNC: wholeNumberText(1, 32).optional(),
  METERLINE_TOPIC_MAX_INVOICE_BYTES: wholeNumberText(2 ** 16, 2 ** 30).optional(),
  METERLINE_REDIS_URL: z
    .string()
    .regex(/^rediss?([+-][a-z]+)?:\/\/./i, 'must be a Redis URL, such as redis://localhost:6379')
    .default('redis://localhost:6379'),
  METERLINE_REDIS_TLS_CA_FILE: optionalText,
  METERLINE_SCHEMA_REGISTRY_URL: z.url({ protocol: /^https?$/, error: 'must be an http or https URL' }).optional(),
  METERLINE_SCHEMA_REGISTRY_USERNAME: optionalText,
  METERLINE_SCHEMA_REGISTRY_PASSWORD: optionalText,
  METERLINE_SCHEMA_REGISTRY_TLS_CA_FILE: optionalText,
  METERLINE_NAMESPACE: z
    .string()
    .regex(/^[\w.-]{1,200}$/, NAME_RULE)
    .default('meterline'),
  METERLINE_CLOCK: oneOf(['wall', 'manual']).default('wall'),
  METERLINE_SECRET: optionalText,
  METERLINE_OLD_SECRETS: optionalText,
  METERLINE_LOST_SECRETS: optionalText,
  METERLINE_PORT: z.preprocess(unlessServiceLink, wholeNumberText(0, 65_535).optional()),
  METERLINE_WORKER_NAME: z
    .string()
    .regex(/^[\w.-]{1,200}$/, NAME_RULE)
    .optional(),
  METERLINE_HOST: z.string().default('127.0.0.1'),
  METERLINE_SESSION_TIMEOUT_MS: wholeNumberText(1000, 1_800_000).default(15_000),
  METERLINE_CHECKPOINT_SECONDS: wholeNumberText(1, 366 * 86_400).default(86_400),
  METERLINE_LOG_LEVEL: oneOf(LOG_LEVELS).default('info'),
});

type Variables = z.infer<typeof variables>;

const NEEDS: Needs<Variables> = [
  ...KAFKA_NEEDS,
  ['METERLINE_SCHEMA_REGISTRY_USERNAME', 'METERLINE_SCHEMA_REGISTRY_PASSWORD'],
  ['METERLINE_SCHEMA_REGISTRY_PASSWORD', 'METERLINE_SCHEMA_REGISTRY_USERNAME'],
  ['METERLINE_OLD_SECRETS', 'METERLINE_SECRET'],
];

function decodeCredential(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw new SettingsError('METERLINE_SCHEMA_REGISTRY_URL must have its credentials percent-encoded');
  }
}

function registrySettings(given: Variables): RegistrySettings | undefined {
  if (!given.METERLINE_SCHEMA_REGISTRY_URL) return undefined;
  const url = new URL(given.METERLINE_SCHEMA_REGISTRY_URL);
  const username = given.METERLINE_SCHEMA_REGISTRY_USERNAME ?? decodeCredential(url.username);
  const password = given.METERLINE_SCHEMA_REGISTRY_PASSWORD ?? decodeCredential(url.password);
  return {
    url: url.origin + url.pathname.replace(/\/$/, ''),
    auth: username || password ? { username, password } : undefined,
    tlsCaFile: given.METERLINE_SCHEMA_REGISTRY_TLS_CA_FILE,
  };
}

/** Reads the `METERLINE_*` variables. An empty variable counts as unset. */
export function readSettings(env: Record<string, string | undefined> = process.env): Settings {
  const given = parseVariables(variables, NEEDS, env);
  return {
    kafka: kafkaSettings(given),
    topics: {
      replicas: given.METERLINE_TOPIC_REPLICAS,
      minInSync: given.METERLINE_TOPIC_MIN_IN_SYNC,
      maxInvoiceBytes: given.METERLINE_TOPIC_MAX_INVOICE_BYTES,
    },
    redisUrl: given.METERLINE_REDIS_URL,
    redisTlsCaFile: given.METERLINE_REDIS_TLS_CA_FILE,
    schemaRegistry: registrySettings(given),
    namespace: given.METERLINE_NAMESPACE,
    clock: given.METERLINE_CLOCK,
    secrets: given.METERLINE_SECRET ? [given.METERLINE_SECRET, ...splitList(given.METERLINE_OLD_SECRETS ?? '')] : [],
    lostSecrets: splitList(given.METERLINE_LOST_SECRETS ?? ''),
    port: given.METERLINE_PORT,
    host: given.METERLINE_HOST,
    // No two processes of a host listen on one port.
    workerName:
      given.METERLINE_WORKER_NAME ?? (given.METERLINE_PORT ? `${hostname()}-${given.METERLINE_PORT}` : undefined),
    sessionTimeoutMs: given.METERLINE_SESSION_TIMEOUT_MS,
    checkpointSeconds: given.METERLINE_CHECKPOINT_SECONDS,
    logLevel: given.METERLINE_LOG_LEVEL,
  };
}
