import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import { text } from 'node:stream/consumers';
import { isObject } from '@meterline/contracts';
import { readPemFile } from '@meterline/runtime';
import { briefly, RegistryUnavailableError, UndecodableError } from './errors.ts';
import type { SchemaId } from './framing.ts';
import type { RegistrySettings } from './settings.ts';

interface Answer {
  status: number;
  body: Record<string, unknown>;
}

const MAX_REFERENCES = 100;
const BACKWARD = /^(BACKWARD|FULL)/;

/** The registry's codes for a missing subject, version and schema. A bare 404 may come from a proxy or a wrong URL. */
const isMissing = ({ status, body }: Answer) =>
  status === 404 && [40401, 40402, 40403].includes(Number(body.error_code));

function parseBody(body: string): Answer['body'] {
  try {
    const parsed: unknown = JSON.parse(body);
    return isObject(parsed) ? parsed : {};
  } catch {
    return {};
  }
}

/**
 * A Confluent-compatible schema registry, with a time limit on each call and its failures told apart. Client libraries
 * give a schema compiled, without its logical types, and know no GUIDs.
 */
export class Registry {
  readonly #settings: RegistrySettings;
  readonly #ca: Buffer | undefined;
  readonly #timeoutMs: number;

  constructor(settings: RegistrySettings, timeoutMs: number) {
    this.#settings = settings;
    this.#ca = readPemFile(settings.tlsCaFile, 'METERLINE_SCHEMA_REGISTRY_TLS_CA_FILE');
    this.#timeoutMs = timeoutMs;
  }

  /** The schemas that it refers to and then the schema, or undefined if the registry says that it has no such id. */
  async find(id: SchemaId): Promise<string[] | undefined> {
    const isGuid = typeof id === 'string';
    const answer = await this.#call('GET', `/schemas/${isGuid ? 'guids' : 'ids'}/${id}`);
    if (isMissing(answer)) return undefined;
    // A registry that knows no GUIDs answers as a wrong URL does, until it is asked for a number.
    if (isGuid && [400, 404, 405].includes(answer.status)) return this.find(0).then(() => undefined);
    return this.#withReferences(answer, new Set());
  }

  /** The schema's id under `subject`. It is registered only if it is new, so credentials that can only read will do. */
  async register(subject: string, schema: string): Promise<number> {
    const path = `/subjects/${encodeURIComponent(subject)}`;
    let answer = await this.#call('POST', path, { schema });
    if (answer.status === 404) answer = await this.#call('POST', `${path}/versions`, { schema });
    const { status, body } = answer;
    if (status === 409 || status === 422)
      throw new Error(`The schema registry refused the schema for ${subject}: ${briefly(body.message)}`);
    if (status !== 200 || typeof body.id !== 'number') throw this.#unexpected(answer, 'schema id');
    return body.id;
  }

  /** Gives a subject with no level of its own a backward-compatible one. Returns warnings. */
  async requireBackward(subject: string): Promise<string[]> {
    const path = `/config/${encodeURIComponent(subject)}`;
    const levelAt = async (at: string) => String((await this.#call('GET', at)).body.compatibilityLevel ?? '');
    const own = await levelAt(path);
    if (BACKWARD.test(own)) return [];
    const advice = 'so a producer can register a schema whose events are rejected: set it to BACKWARD';
    if (own && own !== 'NONE') return [`the compatibility level of ${subject} is ${own}, ${advice}`];
    const general = await levelAt('/config');
    const { status } = await this.#call('PUT', path, { compatibility: BACKWARD.test(general) ? general : 'BACKWARD' });
    if (status === 200 || (!own && BACKWARD.test(general))) return [];
    return [`the compatibility level of ${subject} could not be set (status ${status}), ${advice}`];
  }

  async #withReferences(answer: Answer, seen: Set<string>): Promise<string[]> {
    const { schema, schemaType, references } = answer.body;
    if (answer.status !== 200 || typeof schema !== 'string') throw this.#unexpected(answer, 'schema');
    if (schemaType && schemaType !== 'AVRO') throw new UndecodableError(`it is ${String(schemaType)}, not Avro`);
    const schemas: string[] = [];
    for (const { subject, version } of (references ?? []) as { subject: string; version: number }[]) {
      const path = `/subjects/${encodeURIComponent(subject)}/versions/${Number(version)}`;
      if (seen.has(path)) continue;
      if (seen.add(path).size > MAX_REFERENCES) throw new UndecodableError('it refers to too many others');
      const referred = await this.#call('GET', path);
      if (isMissing(referred)) throw new UndecodableError(`it refers to ${subject}, which is missing`);
      schemas.push(...(await this.#withReferences(referred, seen)));
    }
    return [...schemas, schema];
  }

  async #call(method: string, path: string, body?: object): Promise<Answer> {
    const { url, auth } = this.#settings;
    const signal = AbortSignal.timeout(this.#timeoutMs);
    const type = 'application/vnd.schemaregistry.v1+json';
    const request = (url.startsWith('https:') ? https : http).request(url.replace(/\/$/, '') + path, {
      method,
      signal,
      agent: false,
      ca: this.#ca,
      auth: auth && `${auth.username}:${auth.password}`,
      headers: { accept: `${type}, application/json`, ...(body && { 'content-type': type }) },
    });
    try {
      request.on('error', () => undefined).end(body && JSON.stringify(body));
      const [response] = (await once(request, 'response')) as [http.IncomingMessage];
      return { status: response.statusCode ?? 0, body: parseBody(await text(response)) };
    } catch (error) {
      const reason = briefly((error as { errors?: Error[] }).errors?.[0] ?? error);
      throw this.#unavailable(signal.aborted ? `it did not answer in ${this.#timeoutMs} ms` : reason);
    }
  }

  #unexpected({ status, body }: Answer, wanted: string): RegistryUnavailableError {
    if (status === 401 || status === 403) return this.#unavailable(`it refused the credentials (status ${status})`);
    return this.#unavailable(
      status === 200 ? `its answer holds no ${wanted}` : briefly(body.message ?? `status ${status}`),
    );
  }

  #unavailable(reason: string): RegistryUnavailableError {
    return new RegistryUnavailableError(`The schema registry at ${this.#settings.url} is unavailable: ${reason}`);
  }
}
