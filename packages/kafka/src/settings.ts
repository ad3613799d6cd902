import { SettingsError, oneOf, optionalText, splitList, type Needs } from '@meterline/runtime';
import { z } from 'zod';

const SASL_MECHANISMS = ['plain', 'scram-sha-256', 'scram-sha-512'] as const;

export interface KafkaSettings {
  /** Each as `host:port`. */
  brokers: string[];
  tls?: { caFile?: string; certFile?: string; keyFile?: string };
  sasl?: { mechanism: (typeof SASL_MECHANISMS)[number]; username: string; password: string };
}

function isAddress(address: string): boolean {
  const port = Number(/^(?:[\w.-]+|\[[\da-f:.]+\]):(\d+)$/i.exec(address)?.[1]);
  return port >= 1 && port <= 65_535;
}

export const kafkaVariables = z.object({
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
});

type Variables = z.infer<typeof kafkaVariables>;

export const KAFKA_NEEDS: Needs<Variables> = [
  ['METERLINE_KAFKA_TLS_CERT_FILE', 'METERLINE_KAFKA_TLS_KEY_FILE'],
  ['METERLINE_KAFKA_TLS_KEY_FILE', 'METERLINE_KAFKA_TLS_CERT_FILE'],
  ['METERLINE_KAFKA_SASL_MECHANISM', 'METERLINE_KAFKA_SASL_USERNAME'],
  ['METERLINE_KAFKA_SASL_USERNAME', 'METERLINE_KAFKA_SASL_PASSWORD'],
  ['METERLINE_KAFKA_SASL_PASSWORD', 'METERLINE_KAFKA_SASL_MECHANISM'],
];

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

export function kafkaSettings(given: Variables): KafkaSettings {
  const mechanism = given.METERLINE_KAFKA_SASL_MECHANISM;
  const username = given.METERLINE_KAFKA_SASL_USERNAME;
  const password = given.METERLINE_KAFKA_SASL_PASSWORD;
  return {
    brokers: given.METERLINE_KAFKA_BROKERS,
    tls: kafkaTls(given),
    sasl: mechanism && username && password ? { mechanism, username, password } : undefined,
  };
}
