// SASL OAUTHBEARER (RFC 7628), with tokens from an OIDC provider, a file or a command.
import { exec } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { promisify } from 'node:util';
import { z } from 'zod';
import type { OAuthSettings, TokenSource } from './settings.ts';

interface Token {
  value: string;
  /** How long it may be used for new connections. */
  keepMs: number;
}

interface Exchange {
  saslAuthenticate(message: { request: object; response: object }): Promise<string>;
}

const TOKEN_TIMEOUT_MS = 10_000;
/** For a token whose life is not stated. */
const DEFAULT_KEEP_MS = 30_000;
const SEPARATOR = '\x01';

const tokenAnswer = z.object({ access_token: z.string(), expires_in: z.coerce.number().optional() });

/** The client credentials grant. A refusal is named by its status and code alone, since the rest may echo the secret. */
async function requestToken({ url, clientId, clientSecret, scope }: Extract<TokenSource, { url: string }>) {
  const credentials = [clientId, clientSecret].map(encodeURIComponent).join(':');
  const response = await fetch(url, {
    method: 'POST',
    headers: { authorization: `Basic ${Buffer.from(credentials).toString('base64')}` },
    body: new URLSearchParams({ grant_type: 'client_credentials', ...(scope && { scope }) }),
    redirect: 'manual',
    signal: AbortSignal.timeout(TOKEN_TIMEOUT_MS),
  }).catch((error: Error & { cause?: { code?: string } }) => {
    throw new Error(`METERLINE_KAFKA_OAUTH_TOKEN_URL cannot be reached (${error.cause?.code ?? error.name})`);
  });
  const body: unknown = await response.json().catch(() => undefined);
  const { data } = tokenAnswer.safeParse(body);
  if (response.ok && data)
    return { value: data.access_token, keepMs: data.expires_in ? data.expires_in * 500 : DEFAULT_KEEP_MS };
  const code = z.object({ error: z.string().regex(/^[a-z_]{1,40}$/) }).safeParse(body).data?.error ?? 'no token';
  const answer = `METERLINE_KAFKA_OAUTH_TOKEN_URL answered ${response.status} (${code})`;
  const isOutage = response.status >= 500 || response.status === 429;
  throw new Error(isOutage ? answer : `SASL authentication failed: ${answer}`);
}

async function obtain(source: TokenSource): Promise<Token> {
  if ('url' in source) return requestToken(source);
  const fail = (what: string) => (error: { code?: unknown; signal?: unknown }) => {
    throw new Error(`${what} (${String(error.code ?? error.signal)})`);
  };
  if ('file' in source) {
    const text = await readFile(source.file, 'utf8').catch(fail('METERLINE_KAFKA_OAUTH_TOKEN_FILE cannot be read'));
    return { value: text.trim(), keepMs: 0 };
  }
  const { stdout } = await promisify(exec)(source.command, { timeout: TOKEN_TIMEOUT_MS }).catch(
    fail('METERLINE_KAFKA_OAUTH_TOKEN_COMMAND failed'),
  );
  return { value: stdout.trim(), keepMs: DEFAULT_KEEP_MS };
}

function withLength(text: string): Buffer {
  const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(text)]);
  bytes.writeInt32BE(bytes.length - 4);
  return bytes;
}

/** One client's logins, which share a token. kafkajs's own takes a broker's refusal of the token for success. */
export class OAuthLogin {
  readonly #settings: OAuthSettings;
  #token: Promise<string> | undefined;
  #staleAtMs = 0;

  constructor(settings: OAuthSettings) {
    this.#settings = settings;
  }

  async authenticate({ saslAuthenticate }: Exchange): Promise<void> {
    const pairs = [`auth=Bearer ${await this.#currentToken()}`, ...this.#settings.extensions];
    const refusal = await saslAuthenticate({
      request: { encode: () => withLength(['n,,', ...pairs, SEPARATOR].join(SEPARATOR)) },
      response: { decode: (bytes: Buffer) => bytes.toString('utf8', 4), parse: (text: string) => text },
    });
    // A refusal is a JSON object with a `status`.
    if (!refusal.includes('"status"')) return;
    this.#staleAtMs = 0;
    throw new Error(`SASL OAUTHBEARER authentication failed: the broker refused the token: ${refusal}`);
  }

  #currentToken(): Promise<string> {
    if (this.#token && performance.now() < this.#staleAtMs) return this.#token;
    this.#staleAtMs = Infinity;
    this.#token = obtain(this.#settings.source).then(({ value, keepMs }) => {
      if (!/^[\w.~+/-]+=*$/.test(value)) throw new Error('the OAuth token is empty, or is no bearer token');
      this.#staleAtMs = performance.now() + keepMs;
      return value;
    });
    this.#token.catch(() => (this.#staleAtMs = 0));
    return this.#token;
  }
}
