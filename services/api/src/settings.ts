import { OUTPUT_TOPICS, isName } from '@meterline/contracts';
import type { Scope } from '@meterline/contracts/responses';
import type { Settings } from '@meterline/deployment';
import { SettingsError, splitList } from '@meterline/runtime';
import { ALL_SCOPES, digestOf, isLoopback, type Grant } from './access.ts';

type Environment = Record<string, string | undefined>;

export interface WebhookSettings {
  url: string;
  /** Every delivery is signed with each of these secrets, so that one can be replaced without downtime. */
  keys: Buffer[];
  timeoutMs: number;
  types: string[];
  contentType: string;
}

export interface ApiSettings {
  host: string;
  port: number;
  grants: Grant[];
  webhook: WebhookSettings | undefined;
}

const DEFAULT_PORT = 8080;
const TOKEN = /^[\w.~+/=-]{16,}$/;
const NAMED = /^([\w.@+-]{1,100})@([^@]*)$/;
const SHORTEST_KEY_BYTES = 24;
/** The default comes first. Receivers that were written for it may not parse the other. */
export const WEBHOOK_CONTENT_TYPES = ['application/json', 'application/cloudevents+json'] as const;

/** A list that holds only commas or spaces is a mistake, and must not open the API. */
const entries = (list: string | undefined) => (list ? list.split(',').map((entry) => entry.trim()) : []);

function readAccount(encoded: string, place: string): string {
  try {
    const account = decodeURIComponent(encoded);
    if (isName(account)) return account;
  } catch {
    // The message below covers it.
  }
  throw new SettingsError(
    `${place} must have an account after its colon, with any comma or percent sign percent-encoded`,
  );
}

function readGrants(env: Environment, scope: Scope): Grant[] {
  const variable = `METERLINE_${scope.toUpperCase()}_TOKENS`;
  return entries(env[variable]).map((entry, index) => {
    const place = `entry ${index + 1} of ${variable}`;
    const [named = '', ...rest] = entry.split(':');
    const [, name, token = named] = NAMED.exec(named) ?? [];
    if (rest.length > 0 && scope !== 'read')
      throw new SettingsError(`${place} has a colon, but only a read token can be tied to an account`);
    if (!TOKEN.test(token)) {
      throw new SettingsError(
        `${place} must be at least 16 letters, digits or any of -._~+/=; make one with "openssl rand -hex 24"`,
      );
    }
    const account = rest.length > 0 ? readAccount(rest.join(':'), place) : undefined;
    const digest = digestOf(token);
    const scopes = scope === 'admin' ? ALL_SCOPES : [scope];
    return { name: name ?? `token-${digest.toString('hex', 0, 4)}`, digest, scopes, account };
  });
}

function checkTies(grants: readonly Grant[]): void {
  const accounts = new Map<string, string | undefined>();
  for (const { digest, account } of grants) {
    const key = digest.toString('hex');
    if (accounts.has(key) && accounts.get(key) !== account) {
      throw new SettingsError('a token in METERLINE_READ_TOKENS that is tied to an account must not be listed again');
    }
    accounts.set(key, account);
  }
}

function readKey(secret: string): Buffer {
  const key = Buffer.from(/^(?:whsec_)?([A-Za-z\d+/]+={0,2})$/.exec(secret)?.[1] ?? '', 'base64');
  if (key.length >= SHORTEST_KEY_BYTES) return key;
  throw new SettingsError(
    `METERLINE_WEBHOOK_SECRET must be whsec_ and at least ${SHORTEST_KEY_BYTES} bytes in base64; make them with "openssl rand -base64 32"`,
  );
}

/** A receiver is sent no other type unless it asks, since it may refuse one that it does not know. */
function readTypes(list: string | undefined): string[] {
  const [types, known] = [splitList(list || 'invoice.issued,arrears.changed'), Object.keys(OUTPUT_TOPICS)];
  if (types.length > 0 && types.every((type) => known.includes(type))) return types;
  throw new SettingsError(`METERLINE_WEBHOOK_EVENTS must list some of ${known.join(', ')}, with commas between them`);
}

function readContentType(given: string | undefined): string {
  const contentType = WEBHOOK_CONTENT_TYPES.find((one) => !given || one === given);
  if (contentType) return contentType;
  throw new SettingsError(`METERLINE_WEBHOOK_CONTENT_TYPE must be ${WEBHOOK_CONTENT_TYPES.join(' or ')}`);
}

function readWebhook(env: Environment): WebhookSettings | undefined {
  const { METERLINE_WEBHOOK_URL: url, METERLINE_WEBHOOK_SECRET: secrets, METERLINE_WEBHOOK_TIMEOUT_MS: timeout } = env;
  if (!url && !secrets) return undefined;
  if (!url || !secrets)
    throw new SettingsError('METERLINE_WEBHOOK_URL and METERLINE_WEBHOOK_SECRET must be set together');
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (!parsed || !/^https?:$/.test(parsed.protocol) || parsed.username || parsed.password) {
    throw new SettingsError('METERLINE_WEBHOOK_URL must be an http or https URL with no user name or password');
  }
  const timeoutMs = Number(timeout || 10_000);
  if (!Number.isInteger(timeoutMs) || timeoutMs < 100 || timeoutMs > 60_000) {
    throw new SettingsError('METERLINE_WEBHOOK_TIMEOUT_MS must be a whole number from 100 to 60000');
  }
  return {
    url,
    keys: entries(secrets).map(readKey),
    timeoutMs,
    types: readTypes(env.METERLINE_WEBHOOK_EVENTS),
    contentType: readContentType(env.METERLINE_WEBHOOK_CONTENT_TYPE),
  };
}

/** Error messages never quote a variable's value, since it may be a secret. */
export function readApiSettings(
  { host, port = DEFAULT_PORT }: Pick<Settings, 'host' | 'port'>,
  env: Environment,
): ApiSettings {
  const grants = ALL_SCOPES.flatMap((scope) => readGrants(env, scope));
  checkTies(grants);
  if (grants.length === 0 && !isLoopback(host)) {
    throw new SettingsError(
      'with no tokens the API listens on loopback only. Unset METERLINE_HOST, or set METERLINE_ADMIN_TOKENS, METERLINE_READ_TOKENS or METERLINE_INGEST_TOKENS',
    );
  }
  return { host, port, grants, webhook: readWebhook(env) };
}
