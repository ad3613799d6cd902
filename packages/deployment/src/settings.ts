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
  redisUrl: string;
  redisTlsCaFile?: string;
  schemaRegistry?: RegistrySettings;
  namespace: string;
  clock: 'wall' | 'manual';
  /** The signing secret first, then the retired ones that stay valid for replay. Empty when none is set. */
  secrets: string[];
  port?: number;
  host: string;
  sessionTimeoutMs: number;
  logLevel: LogLevel;
}

const variables = z.object({
  ...kafkaVariables.shape,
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
    .regex(/^[\w.-]{1,200}$/, 'must be at most 200 letters, digits, dots, dashes and underscores')
    .default('meterline'),
  METERLINE_CLOCK: oneOf(['wall', 'manual']).default('wall'),
  METERLINE_SECRET: optionalText,
  METERLINE_OLD_SECRETS: optionalText,
  METERLINE_PORT: wholeNumberText(0, 65_535).optional(),
  METERLINE_HOST: z.string().default('127.0.0.1'),
  METERLINE_SESSION_TIMEOUT_MS: wholeNumberText(1000, 1_800_000).default(15_000),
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
    redisUrl: given.METERLINE_REDIS_URL,
    redisTlsCaFile: given.METERLINE_REDIS_TLS_CA_FILE,
    schemaRegistry: registrySettings(given),
    namespace: given.METERLINE_NAMESPACE,
    clock: given.METERLINE_CLOCK,
    secrets: given.METERLINE_SECRET ? [given.METERLINE_SECRET, ...splitList(given.METERLINE_OLD_SECRETS ?? '')] : [],
    port: given.METERLINE_PORT,
    host: given.METERLINE_HOST,
    sessionTimeoutMs: given.METERLINE_SESSION_TIMEOUT_MS,
    logLevel: given.METERLINE_LOG_LEVEL,
  };
}
