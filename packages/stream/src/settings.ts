import { readFileSync } from 'node:fs';
import { z } from 'zod';

/** A setting is missing or malformed. The message names the variable and never holds its value. */
export class SettingsError extends Error {
  override name = 'SettingsError';
}

const LOG_LEVELS = ['fatal', 'error', 'warn', 'info', 'debug', 'trace', 'silent'] as const;
const SASL_MECHANISMS = ['plain', 'scram-sha-256', 'scram-sha-512'] as const;

export type LogLevel = (typeof LOG_LEVELS)[number];

export interface KafkaSettings {
  /** Each as `host:port`. */
  brokers: string[];
  tls?: { caFile?: string; certFile?: string; keyFile?: string };
  sasl?: { mechanism: (typeof SASL_MECHANISMS)[number]; username: string; password: string };
}

export interface RegistrySettings {
  /** Holds no credentials, so it can be logged. */
  url: string;
  auth?: { username: string; password: string };
  tlsCaFile?: string;
}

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

const splitList = (text: string): string[] =>
  text
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean);

const oneOf = <const T extends readonly [string, ...string[]]>(choices: T) =>
  z
    .string()
    .toLowerCase()
    .pipe(z.enum(choices, `must be one of ${choices.join(', ')}`));

function wholeNumber(min: number, max: number) {
  const message = `must be a whole number from ${min} to ${max}`;
  return z
    .string()
    .regex(/^\d+$/, message)
    .transform(Number)
    .pipe(z.number(message).min(min, message).max(max, message));
}

function isAddress(address: string): boolean {
  const port = Number(/^(?:[\w.-]+|\[[\da-f:.]+\]):(\d+)$/i.exec(address)?.[1]);
  return port >= 1 && port <= 65_535;
}

const optionalText = z.string().optional();

const variables = z.object({
  METERLINE_KAFKA_BROKERS: z
    .string()
    .default('localhost:9092')
    .transform(splitList)
    .refine((list) => list.length > 0 && list.every(isAddress), 'must be host:port, with commas between brokers'),
  METERLINE_KAFKA_TLS: oneOf(['true', 'false', '1', '0'])
    .transform((flag) => flag === 'true' || flag === '1')
    .optional(),
  METERLINE_KAFKA_TLS_CA_FILE: optionalText,
  METERLINE_KAFKA_TLS_CERT_FILE: optionalText,
  METERLINE_KAFKA_TLS_KEY_FILE: optionalText,
  METERLINE_KAFKA_SASL_MECHANISM: oneOf(SASL_MECHANISMS).optional(),
  METERLINE_KAFKA_SASL_USERNAME: optionalText,
  METERLINE_KAFKA_SASL_PASSWORD: optionalText,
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
  METERLINE_PORT: wholeNumber(0, 65_535).optional(),
  METERLINE_HOST: z.string().default('127.0.0.1'),
  METERLINE_SESSION_TIMEOUT_MS: wholeNumber(1000, 1_800_000).default(15_000),
  METERLINE_LOG_LEVEL: oneOf(LOG_LEVELS).default('info'),
});

type Variables = z.infer<typeof variables>;

/** Each variable on the left is of no use without the one on the right. */
const NEEDS: [keyof Variables, keyof Variables][] = [
  ['METERLINE_KAFKA_TLS_CERT_FILE', 'METERLINE_KAFKA_TLS_KEY_FILE'],
  ['METERLINE_KAFKA_TLS_KEY_FILE', 'METERLINE_KAFKA_TLS_CERT_FILE'],
  ['METERLINE_KAFKA_SASL_MECHANISM', 'METERLINE_KAFKA_SASL_USERNAME'],
  ['METERLINE_KAFKA_SASL_USERNAME', 'METERLINE_KAFKA_SASL_PASSWORD'],
  ['METERLINE_KAFKA_SASL_PASSWORD', 'METERLINE_KAFKA_SASL_MECHANISM'],
  ['METERLINE_SCHEMA_REGISTRY_USERNAME', 'METERLINE_SCHEMA_REGISTRY_PASSWORD'],
  ['METERLINE_SCHEMA_REGISTRY_PASSWORD', 'METERLINE_SCHEMA_REGISTRY_USERNAME'],
  ['METERLINE_OLD_SECRETS', 'METERLINE_SECRET'],
];

function parseVariables(env: Record<string, string | undefined>): Variables {
  const given = Object.fromEntries(Object.entries(env).filter(([, value]) => value));
  const parsed = variables.safeParse(given);
  const problems = new Set([
    ...(parsed.error?.issues ?? []).map((issue) => `${issue.path.join('.')} ${issue.message}`),
    ...NEEDS.filter(([name, needed]) => given[name] && !given[needed]).map(
      ([name, needed]) => `${needed} must be set when ${name} is`,
    ),
  ]);
  if (!parsed.success || problems.size > 0) throw new SettingsError([...problems].join('; '));
  return parsed.data;
}

function kafkaTls(given: Variables): KafkaSettings['tls'] {
  const files = {
    caFile: given.METERLINE_KAFKA_TLS_CA_FILE,
    certFile: given.METERLINE_KAFKA_TLS_CERT_FILE,
    keyFile: given.METERLINE_KAFKA_TLS_KEY_FILE,
  };
  const hasFiles = Object.values(files).some(Boolean);
  if (hasFiles && given.METERLINE_KAFKA_TLS === false) {
    throw new SettingsError('METERLINE_KAFKA_TLS is off, but a METERLINE_KAFKA_TLS_*_FILE is set');
  }
  return hasFiles || given.METERLINE_KAFKA_TLS ? files : undefined;
}

function kafkaSettings(given: Variables): KafkaSettings {
  const mechanism = given.METERLINE_KAFKA_SASL_MECHANISM;
  const username = given.METERLINE_KAFKA_SASL_USERNAME;
  const password = given.METERLINE_KAFKA_SASL_PASSWORD;
  return {
    brokers: given.METERLINE_KAFKA_BROKERS,
    tls: kafkaTls(given),
    sasl: mechanism && username && password ? { mechanism, username, password } : undefined,
  };
}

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
  const given = parseVariables(env);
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

/** Reads a certificate or key that `variable` names. The name is not repeated: it may be the key itself, pasted in. */
export function readPemFile(path: string | undefined, variable: string): Buffer | undefined {
  if (path === undefined) return undefined;
  let pem: Buffer;
  try {
    pem = readFileSync(path);
  } catch (error) {
    throw new SettingsError(`${variable} names a file that cannot be read (${(error as NodeJS.ErrnoException).code})`);
  }
  if (!pem.includes('-----BEGIN ')) throw new SettingsError(`${variable} must name a PEM file`);
  return pem;
}
