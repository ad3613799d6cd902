import { readFileSync } from 'node:fs';
import { Ajv2020 } from 'ajv/dist/2020.js';
import formats from 'ajv-formats';
import { expect } from 'vitest';

interface Operation {
  operationId: string;
  responses: Record<string, { content?: Record<string, { schema: object }> }>;
}

export interface Document {
  paths: Record<string, Record<string, Operation>>;
  components: { schemas: Record<string, object>; responses: Record<string, Operation['responses'][string]> };
}

export const published = <T = Document>(name: string) =>
  JSON.parse(readFileSync(new URL(`../../schemas/${name}`, import.meta.url), 'utf8')) as T;

/** The documents allow fields that are added later. Here such a field is a failure, so that none goes undocumented. */
function closed(key: string, value: unknown): unknown {
  const described = typeof value === 'object' && value !== null && 'properties' in value && key !== 'properties';
  return described ? { additionalProperties: false, ...value } : value;
}

export function schemaChecker(document: Pick<Document, 'components'>) {
  const ajv = formats.default(new Ajv2020({ strict: false }));
  const kept = Object.entries(document.components.schemas).map(([name, schema]) => [
    name,
    /^In(put|gested)/.test(name) ? schema : JSON.parse(JSON.stringify(schema), closed),
  ]);
  ajv.addSchema({ components: { schemas: Object.fromEntries(kept) } }, 'document');
  return ({ $ref }: { $ref?: string }, value: unknown) => {
    ajv.validate(`document${$ref}`, value);
    expect(ajv.errors ?? [], `${$ref}: ${JSON.stringify(value).slice(0, 500)}`).toEqual([]);
  };
}

interface Options {
  token?: string | null;
  method?: string;
  /** Text is sent as it is. */
  body?: unknown;
  headers?: Record<string, string>;
}

/** Calls the API, and holds every answer against the OpenAPI document. */
export function apiClient(url: string, usualToken?: string) {
  const document = published('openapi.json');
  const check = schemaChecker(document);
  const served = new Set<string>();

  async function call(path: string, { token = usualToken, body, headers, ...rest }: Options = {}) {
    const { method = body === undefined ? 'GET' : 'POST' } = rest;
    const response = await fetch(`${url}/api/v1${path}`, {
      method,
      headers: { 'content-type': 'application/json', ...(token && { authorization: `Bearer ${token}` }), ...headers },
      body: typeof body === 'object' ? JSON.stringify(body) : (body as string | undefined),
    });
    const [text, type = ''] = [await response.text(), response.headers.get('content-type')?.split(';')[0]];
    const matches = (pattern: string) =>
      RegExp(`^${pattern.replace('.', '\\.').replace(/\{\w+\}/g, '[^/]+')}$`).test(new URL(response.url).pathname);
    const operation = Object.entries(document.paths).find(([pattern]) => matches(pattern))?.[1][method.toLowerCase()];
    const described = response.ok ? operation?.responses[response.status] : document.components.responses.Problem;
    expect(described, `${method} ${path} answered ${response.status}`).toBeDefined();
    expect(Object.keys(described?.content ?? { '': 0 })).toEqual([type]);
    const parsed = type.endsWith('json') ? JSON.parse(text) : text;
    if (type.endsWith('json')) check(described?.content?.[type]?.schema ?? {}, parsed);
    if (response.ok && operation) served.add(operation.operationId);
    return { status: response.status, body: parsed, headers: response.headers };
  }

  /** The operations that have not succeeded yet. */
  const unserved = () =>
    Object.values(document.paths)
      .flatMap((methods) => Object.values(methods).map(({ operationId }) => operationId))
      .filter((id) => !served.has(id));
  return { call, get: async (path: string) => (await call(path)).body, unserved };
}
