import type { AvroCodec } from '@meterline/avro';
import { KafkaClient } from '@meterline/kafka';
import { createLog } from '@meterline/runtime';
import { readSettings } from './settings.ts';

export interface ConnectionOptions {
  /** Each as `host:port`. Default: `METERLINE_KAFKA_BROKERS`. */
  brokers?: readonly string[] | undefined;
  /** Default: `METERLINE_NAMESPACE`. */
  namespace?: string | undefined;
  /** Where the `METERLINE_*` settings, TLS and SASL included, are read from. Default: `process.env`. */
  env?: Record<string, string | undefined> | undefined;
}

/** A platform's process may hold settings for the services too. A mistake in those is not a client's concern. */
const CLIENT_VARIABLE = /^METERLINE_(KAFKA_|SCHEMA_REGISTRY_|NAMESPACE$|SESSION_TIMEOUT_MS$)/;

/** A library writes no log of its own. What the Kafka client warns of, such as a group that it cannot join, is reported. */
function reportingLog(report: ((error: Error) => void) | undefined) {
  const write = (line: string) => {
    const { msg, reason } = JSON.parse(line) as { msg: string; reason?: string };
    if (reason) report?.(new Error(`${reason} (${msg})`));
  };
  return createLog('client', report ? 'warn' : 'silent', { write });
}

/** Reads a client's settings, and makes a Kafka client that connects on first use. */
export function openConnection(
  options: ConnectionOptions & { schemaRegistryUrl?: string | undefined },
  report?: (error: Error) => void,
) {
  const { brokers, namespace, schemaRegistryUrl, env = process.env } = options;
  if (brokers !== undefined && !(Array.isArray(brokers) && brokers.length > 0)) {
    throw new TypeError('brokers must be a list such as ["localhost:9092"]');
  }
  if (namespace === '') throw new TypeError('namespace must not be empty');
  const settings = readSettings({
    ...Object.fromEntries(Object.entries(env).filter(([name]) => CLIENT_VARIABLE.test(name))),
    ...(brokers && { METERLINE_KAFKA_BROKERS: brokers.join(',') }),
    ...(namespace && { METERLINE_NAMESPACE: namespace }),
    ...(schemaRegistryUrl && { METERLINE_SCHEMA_REGISTRY_URL: schemaRegistryUrl }),
  });
  return {
    settings,
    kafka: new KafkaClient(settings.kafka, reportingLog(report)),
  };
}

/**
 * A valid event as Avro, where `parsed` is its JSON. It stays JSON if a field has another type than the schema's, or
 * if its quantity is null: that is warned of, and in Avro it only leaves the field out.
 */
export function avroOrJson(codec: AvroCodec, json: string, parsed: unknown): Buffer | string {
  const event = parsed as { data: { quantity?: unknown } };
  try {
    return event.data.quantity === null ? json : codec.encode(event);
  } catch {
    return json;
  }
}

export const missingTopicMessage = (topic: string) =>
  `The topic ${topic} does not exist. Run \`meterline init\`, or check the namespace.`;

/** Checks a numeric option. The default upper bound is the longest delay that a timer takes. */
export function wholeNumber(name: string, value: number, min: number, max = 2 ** 31 - 1): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  throw new RangeError(`${name} must be a whole number from ${min} to ${max}, not ${value}`);
}

/** Hands errors to `onError`, or else to a process warning. A listener that fails stops nothing. */
export function errorReporter<E extends Error>(onError: ((error: E) => unknown) | undefined): (error: E) => void {
  const warn = (error: unknown) => process.emitWarning(String(error), 'MeterlineWarning');
  return (error) => void (async () => (onError ?? warn)(error))().catch(warn);
}

export const asError = (thrown: unknown): Error => (thrown instanceof Error ? thrown : new Error(String(thrown)));

/** How long to wait after this many failures in a row. */
export const retryDelayMs = (failures: number, longestMs: number) => Math.min(100 * 2 ** (failures - 1), longestMs);

/** Between half of a wait and all of it, so that those who failed together do not come back together. */
export const withJitter = (waitMs: number) => waitMs * (0.5 + Math.random() / 2);
