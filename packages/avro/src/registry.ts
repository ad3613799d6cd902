import http from 'node:http';
import https from 'node:https';
import type * as confluent from '@kafkajs/confluent-schema-registry';
import { readPemFile } from '@meterline/runtime';
import type { RegistrySettings } from './settings.ts';
import { briefly, RegistryUnavailableError, UndecodableError } from './errors.ts';

type Client = confluent.SchemaRegistry;
type Middleware = NonNullable<ConstructorParameters<typeof confluent.SchemaRegistry>[0]['middlewares']>[number];

/** `errorCode` is the registry's own, which the patch of the client library exposes. */
type HttpError = Error & { status?: number; errorCode?: number };

/** The registry's codes for a missing subject, version and schema. A bare 404 may come from a proxy or a wrong URL. */
const isMissing = ({ status, errorCode = 0 }: HttpError): boolean =>
  status === 404 && errorCode >= 40401 && errorCode <= 40403;

/** Keeps a login page or another server's answer from being taken for a broken schema. */
const checkSchemaAnswers: Middleware = () => ({
  async response(next) {
    const response = await next();
    if (response.request().method() !== 'get' || response.request().path().includes('/config/')) return response;
    const { schema, schemaType } = response.data<{ schema?: unknown; schemaType?: string } | null>() ?? {};
    if (typeof schema !== 'string') throw new Error('its answer holds no schema');
    if (schemaType && schemaType !== 'AVRO') throw new UndecodableError(`it is ${schemaType}, not Avro`);
    return response;
  },
});

/** A Confluent-compatible schema registry, with a time limit on each call and its failures told apart. */
export class Registry {
  readonly #settings: RegistrySettings;
  readonly #ca: Buffer | undefined;
  readonly #timeoutMs: number;

  constructor(settings: RegistrySettings, timeoutMs: number) {
    this.#settings = settings;
    this.#ca = readPemFile(settings.tlsCaFile, 'METERLINE_SCHEMA_REGISTRY_TLS_CA_FILE');
    this.#timeoutMs = timeoutMs;
  }

  /** The compiled schema, or undefined if the registry says that it has no such id. */
  async find(id: number): Promise<unknown> {
    try {
      return await this.#call((client) => client.getSchema(id));
    } catch (thrown) {
      const error = thrown as HttpError;
      if (isMissing(error)) return undefined;
      if (error instanceof UndecodableError) throw error;
      if (error.name === 'ConfluentSchemaRegistryArgumentError') throw new UndecodableError(briefly(error));
      throw this.#unavailable(error);
    }
  }

  /** The schema's id under `subject`. It is registered only if it is new, so credentials that can only read will do. */
  async register(subject: string, schema: string): Promise<number> {
    try {
      return await this.#call(async (client, { SchemaType }) => {
        const avro = { type: SchemaType.AVRO, schema } as const;
        const known = await client.getRegistryIdBySchema(subject, avro).catch((error: Error) => {
          if (error.name !== 'ConfluentSchemaRegistryError') throw error;
        });
        // With no compatibility named, the level that the operator chose stays in force.
        const id: unknown = known ?? (await client.register(avro, { subject, compatibility: undefined })).id;
        if (typeof id !== 'number') throw new Error('its answer holds no schema id');
        return id;
      });
    } catch (thrown) {
      const { status } = thrown as HttpError;
      if (status !== 409 && status !== 422) throw this.#unavailable(thrown as HttpError);
      throw new Error(`The schema registry refused the schema for ${subject}: ${briefly(thrown)}`);
    }
  }

  /** Each call has a client of its own, because the library would share a request that hangs with all later calls. */
  async #call<T>(request: (client: Client, library: typeof confluent) => Promise<T>): Promise<T> {
    // Loaded on first use: it brings Protobuf and JSON Schema compilers that would slow every start.
    const { default: library } = await import('@kafkajs/confluent-schema-registry');
    const { url, auth } = this.#settings;
    const agent = url.startsWith('https:') ? new https.Agent({ ca: this.#ca }) : new http.Agent();
    const options = { host: url, auth, agent, clientId: 'meterline', retry: { retries: 0 } };
    const client = new library.SchemaRegistry({ ...options, middlewares: [checkSchemaAnswers] });
    let timer: NodeJS.Timeout | undefined;
    const deadline = new Promise<never>((_, reject) => {
      timer = setTimeout(() => reject(new Error(`it did not answer in ${this.#timeoutMs} ms`)), this.#timeoutMs);
    });
    try {
      return await Promise.race([request(client, library), deadline]);
    } finally {
      clearTimeout(timer);
      agent.destroy();
    }
  }

  #unavailable(error: HttpError): RegistryUnavailableError {
    // The library reports a failed connection as status 400.
    const detail = briefly(error).replace(/^meterline - (Error, status 400: )?/, '');
    const refused = error.status === 401 || error.status === 403;
    const reason = refused ? `it refused the credentials (status ${error.status})` : detail;
    return new RegistryUnavailableError(`The schema registry at ${this.#settings.url} is unavailable: ${reason}`);
  }
}
