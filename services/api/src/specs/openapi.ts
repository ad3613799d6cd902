import { EVENTS } from '@meterline/contracts/responses';
import { z } from 'zod';
import { FILE_TYPES, PREFIX, type Route } from '../routes/route.ts';
import { WEBHOOK_CONTENT_TYPES } from '../settings.ts';
import { nameOf, ref, schemasFor } from './components.ts';

const PATH_PARAMETERS = {
  account: {
    description: 'Percent-encoded. An account named . or .. is reached as - with the query parameter account.',
    schema: { type: 'string' },
  },
  number: { schema: { type: 'integer', minimum: 1 } },
  version: { schema: { type: 'integer', minimum: 1 } },
  subscription: { description: 'Its name, percent-encoded.', schema: { type: 'string' } },
};

const REQUEST_HEADERS: Record<string, string | undefined> = {
  'If-Match': 'The ETag that reading gave. If it has changed since, the answer is 412.',
  'Idempotency-Key': 'Stands for id where the body has none.',
  Prefer: "With wait, or wait=SECONDS, the answer has the workers' verdict.",
};

const PROBLEM = {
  description: 'The request was refused. After a 503 it is safe to send it again.',
  content: { 'application/problem+json': { schema: ref('Problem') } },
};

function parametersOf({ path, query, headers = [] }: Route): object[] {
  const inPath = Object.entries(PATH_PARAMETERS).filter(([name]) => path.includes(`{${name}}`));
  const inQuery = Object.entries((query && z.toJSONSchema(query, { io: 'input' }).properties) ?? {});
  return [
    ...inPath.map(([name, rest]) => ({ name, in: 'path', required: true, ...rest })),
    ...headers
      .filter((name) => name in REQUEST_HEADERS)
      .map((name) => ({ name, in: 'header', description: REQUEST_HEADERS[name], schema: { type: 'string' } })),
    ...inQuery.map(([name, published]) => {
      const { description, ...schema } = published as z.core.JSONSchema.BaseSchema;
      const isFlag = String(schema.enum) === 'true,false';
      return { name, in: 'query', description, schema: isFlag ? { type: 'boolean', default: false } : schema };
    }),
  ];
}

function successOf({ returns, status, headers }: Route): object {
  if (!returns) return { 204: { description: 'Kafka has acknowledged every event.' } };
  const content =
    typeof returns === 'string'
      ? { [FILE_TYPES[returns].replace(/;.*/, '')]: { schema: { type: 'string' } } }
      : { 'application/json': { schema: ref(nameOf(returns)) } };
  const pending = { description: 'Kafka has it, and the workers will apply it.', content };
  const mayWait = headers?.includes('Prefer');
  if (status === 202)
    return {
      200: { description: mayWait ? 'A dry run, or the workers have accepted it.' : 'A dry run.', content },
      202: pending,
    };
  if (mayWait) return { 200: { description: 'OK', content }, 202: pending };
  return {
    200: {
      description: 'OK',
      headers: headers?.includes('ETag') ? { ETag: { schema: { type: 'string' } } } : undefined,
      content,
    },
  };
}

function operationOf(route: Route): object {
  const { id, summary, scope = 'read', accepts } = route;
  const content = Object.entries(accepts ?? {}).map(([type, name]) => [type, { schema: ref(name) }]);
  return {
    operationId: id,
    summary,
    security: scope === 'none' ? [] : [{ token: scope === 'any' ? [] : [scope] }],
    parameters: parametersOf(route),
    requestBody: accepts && { required: true, content: Object.fromEntries(content) as object },
    responses: { ...successOf(route), default: { $ref: '#/components/responses/Problem' } },
  };
}

function webhookOf(event: z.ZodType): object {
  const name = nameOf(event);
  const headers = ['webhook-id', 'webhook-timestamp', 'webhook-signature'];
  return {
    post: {
      operationId: `on${name}`,
      summary: event.description,
      description: 'Signed as Standard Webhooks has it, and sent again until the answer is 2xx.',
      parameters: headers.map((header) => ({ name: header, in: 'header', required: true, schema: { type: 'string' } })),
      requestBody: {
        required: true,
        content: Object.fromEntries(WEBHOOK_CONTENT_TYPES.map((type) => [type, { schema: ref(name) }])),
      },
      responses: { '2XX': { description: 'The event was taken.' } },
    },
  };
}

/** What schemas/openapi.json holds. */
export function openApi(routes: readonly Route[]): Record<string, unknown> {
  const paths: Record<string, object> = {};
  for (const route of routes) {
    const path = PREFIX + route.path;
    paths[path] = { ...paths[path], [(route.method ?? 'GET').toLowerCase()]: operationOf(route) };
  }
  const webhooks = {
    'invoice.issued': webhookOf(EVENTS['invoice.issued']),
    'arrears.changed': webhookOf(EVENTS['arrears.changed']),
    'credit_note.issued': webhookOf(EVENTS['credit_note.issued']),
    'alert.changed': webhookOf(EVENTS['alert.changed']),
  };
  return {
    openapi: '3.1.0',
    info: { title: 'Meterline HTTP API', version: '1' },
    paths,
    webhooks,
    components: {
      securitySchemes: { token: { type: 'http', scheme: 'bearer', description: 'An admin token has every scope.' } },
      responses: { Problem: PROBLEM },
      schemas: schemasFor([paths, webhooks, PROBLEM]),
    },
  };
}
