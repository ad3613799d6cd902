import { SettingsError, oneOf, optionalText, splitList, type Needs } from '@meterline/runtime';
import { z } from 'zod';

const SASL_MECHANISMS = ['plain', 'scram-sha-256', 'scram-sha-512', 'oauthbearer'] as const;

export type TokenSource =
  { url: string; clientId: string; clientSecret: string; scope?: string } | { file: string } | { command: string };

export interface OAuthSettings {
  mechanism: 'oauthbearer';
  source: TokenSource;
  /** Each as `name=value`. */
  extensions: string[];
}

export interface KafkaSettings {
  /** Each as `host:port`. */
  brokers: string[];
  tls?: { caFile?: string; certFile?: string; keyFile?: string };
  sasl?:
    | OAuthSettings
    | { mechanism: Exclude<(typeof SASL_MECHANISMS)[number], 'oauthbearer'>; username: string; password: string };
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
  METERLINE_KAFKA_OAUTH_TOKEN_URL: z.url({ protocol: /^https?$/, error: 'must be an http or https URL' }).optional(),
  METERLINE_KAFKA_OAUTH_SCOPE: optionalText,
  METERLINE_KAFKA_OAUTH_TOKEN_FILE: optionalText,
  METERLINE_KAFKA_OAUTH_TOKEN_COMMAND: optionalText,
  METERLINE_KAFKA_OAUTH_EXTENSIONS: z
    .string()
    .default('')
    .transform(splitList)
    .refine(
      (list) => list.every((pair) => /^(?!auth=)[a-z]+=[ -~]+$/i.test(pair)),
      'must be name=value, with commas between pairs',
    ),
});

type Variables = z.infer<typeof kafkaVariables>;

export const KAFKA_NEEDS: Needs<Variables> = [
  ['METERLINE_KAFKA_TLS_CERT_FILE', 'METERLINE_KAFKA_TLS_KEY_FILE'],
  ['METERLINE_KAFKA_TLS_KEY_FILE', 'METERLINE_KAFKA_TLS_CERT_FILE'],
  ['METERLINE_KAFKA_OAUTH_SCOPE', 'METERLINE_KAFKA_OAUTH_TOKEN_URL'],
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

function login(given: Variables, reason: string): { username: string; password: string } {
  const { METERLINE_KAFKA_SASL_USERNAME: username, METERLINE_KAFKA_SASL_PASSWORD: password } = given;
  if (username && password) return { username, password };
  throw new SettingsError(`METERLINE_KAFKA_SASL_USERNAME must be set when ${reason} is`);
}

function tokenSources(given: Variables): TokenSource[] {
  const {
    METERLINE_KAFKA_OAUTH_TOKEN_URL: url,
    METERLINE_KAFKA_OAUTH_TOKEN_FILE: file,
    METERLINE_KAFKA_OAUTH_TOKEN_COMMAND: command,
  } = given;
  const sources: TokenSource[] = [...(file ? [{ file }] : []), ...(command ? [{ command }] : [])];
  if (!url) return sources;
  const { username, password } = login(given, 'METERLINE_KAFKA_OAUTH_TOKEN_URL');
  return [...sources, { url, clientId: username, clientSecret: password, scope: given.METERLINE_KAFKA_OAUTH_SCOPE }];
}

function kafkaSasl(given: Variables): KafkaSettings['sasl'] {
  const mechanism = given.METERLINE_KAFKA_SASL_MECHANISM;
  const [source, another] = tokenSources(given);
  if (mechanism !== 'oauthbearer') {
    if (source)
      throw new SettingsError(
        'METERLINE_KAFKA_SASL_MECHANISM must be OAUTHBEARER when a METERLINE_KAFKA_OAUTH_TOKEN_* is set',
      );
    return mechanism && { mechanism, ...login(given, 'METERLINE_KAFKA_SASL_MECHANISM') };
  }
  if (source && !another) return { mechanism, source, extensions: given.METERLINE_KAFKA_OAUTH_EXTENSIONS };
  throw new SettingsError(
    'OAUTHBEARER needs exactly one of METERLINE_KAFKA_OAUTH_TOKEN_URL, METERLINE_KAFKA_OAUTH_TOKEN_FILE and METERLINE_KAFKA_OAUTH_TOKEN_COMMAND',
  );
}

export function kafkaSettings(given: Variables): KafkaSettings {
  return { brokers: given.METERLINE_KAFKA_BROKERS, tls: kafkaTls(given), sasl: kafkaSasl(given) };
}
