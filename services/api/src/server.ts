import type { AddressInfo } from 'node:net';
import { ConfigError, LIMITS, Refusal } from '@meterline/contracts';
import { KafkaError } from '@meterline/kafka';
import { ReportError } from '@meterline/reports';
import { cannotListen, httpUrl, type Log } from '@meterline/runtime';
import fastify, { type FastifyError, type FastifyInstance, type FastifyRequest } from 'fastify';
import { Histogram, type Registry } from 'prom-client';
import { checkLocal, type Grant } from './access.ts';
import type { Backend } from './backends/backend.ts';
import { openCaches } from './caches/index.ts';
import { registerConsole } from './console.ts';
import { Problem, problemOf, sendProblem } from './problem.ts';
import { ROUTES } from './routes/index.ts';
import { mountRoutes } from './routes/mount.ts';

export interface ApiOptions {
  backend: Backend;
  /** With none, every local caller may do anything. */
  grants: readonly Grant[];
  log: Log;
  metrics: Registry;
}

const SECURITY_HEADERS = {
  'content-security-policy':
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-resource-policy': 'same-origin',
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
  'x-frame-options': 'DENY',
  'cache-control': 'no-store',
};

const PROBLEMS_LISTED = 100;

/** The answer to an error that the client caused. Undefined for any other error. */
function refusalOf(error: FastifyError, request: FastifyRequest): Problem | undefined {
  if (error instanceof Problem) return error;
  if (error instanceof ReportError) return new Problem(404, error.message);
  if (error instanceof Refusal) return problemOf(error);
  if (error instanceof ConfigError) {
    const errors = error.problems.slice(0, PROBLEMS_LISTED).map(({ path, message }) => ({ path, detail: message }));
    return new Problem(400, error.message, errors);
  }
  if (error.statusCode === 413)
    return new Problem(413, `the body is over the limit of ${request.routeOptions.bodyLimit} bytes`);
  return error.statusCode && error.statusCode < 500 ? new Problem(error.statusCode, error.message) : undefined;
}

function handleErrors(app: FastifyInstance, { backend, log }: ApiOptions): void {
  app.setNotFoundHandler((_request, reply) =>
    sendProblem(reply, new Problem(404, 'there is no such route; /api/v1/openapi.json lists them')),
  );
  app.setErrorHandler(async (error: FastifyError, request, reply) => {
    const refusal = refusalOf(error, request);
    if (refusal) return sendProblem(reply, refusal);
    log.error({ err: error, route: request.routeOptions.url }, 'a request failed');
    const outages = error instanceof KafkaError ? ['Kafka is not available'] : await backend.problems();
    if (outages.length) return sendProblem(reply, new Problem(503, `${outages.join('; ')}: try again`));
    return sendProblem(reply, new Problem(500, "the request failed; the server's log has the cause"));
  });
}

function registerOperations(app: FastifyInstance, { backend, metrics }: ApiOptions): void {
  const requests = new Histogram({
    name: 'meterline_http_request_duration_seconds',
    help: 'HTTP requests, by the pattern of their route',
    labelNames: ['method', 'route', 'status'],
    buckets: [0.005, 0.025, 0.1, 0.5, 2.5, 10],
    registers: [metrics],
  });
  app.addHook('onResponse', async ({ method, routeOptions }, reply) => {
    requests.observe(
      { method, route: routeOptions.url ?? 'other', status: reply.statusCode },
      reply.elapsedTime / 1000,
    );
  });
  app.get('/healthz', async () => 'ok\n');
  app.get('/metrics', async (_request, reply) => reply.type(metrics.contentType).send(await metrics.metrics()));
  app.get('/readyz', async (_request, reply) => {
    const found = await backend.problems();
    return found.length ? reply.code(503).send(`${found.join('\n')}\n`) : 'ready\n';
  });
}

export function createApi(options: ApiOptions): FastifyInstance {
  const app = fastify({
    // A character of a name takes up to nine once it is escaped.
    routerOptions: { maxParamLength: LIMITS.nameLength * 9 },
    requestTimeout: 60_000,
    frameworkErrors: (_error, _request, reply) =>
      void sendProblem(
        reply.headers(SECURITY_HEADERS),
        new Problem(400, 'the path is not valid: percent-encode the names in it'),
      ),
  });
  // Bodies stay bytes until a route reads them, because JSON.parse rounds numbers.
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, body, done) => done(null, body));
  app.addHook('onRequest', async (request, reply) => {
    reply.headers(SECURITY_HEADERS);
    if (options.grants.length === 0) checkLocal(request.method, request.headers);
  });
  handleErrors(app, options);
  registerOperations(app, options);
  const { backend } = options;
  const caches = openCaches(backend, options.log);
  app.addHook('onClose', async () => caches.close());
  mountRoutes(app, ROUTES, { backend, caches }, options.grants);
  registerConsole(app);
  return app;
}

export async function serveApi(options: ApiOptions & { host: string; port: number }) {
  const { host, log } = options;
  const app = createApi(options);
  await app.ready();
  await app.listen({ host, port: options.port }).catch(cannotListen(options));
  const { port } = app.server.address() as AddressInfo;
  const url = httpUrl(host, port);
  log.info({ url, port }, 'listening');
  return {
    url,
    /** Lets the requests under way finish. */
    async close(): Promise<void> {
      const sweep = setInterval(() => app.server.closeIdleConnections(), 50);
      const cutOff = setTimeout(() => app.server.closeAllConnections(), 5000);
      await app.close();
      clearInterval(sweep);
      clearTimeout(cutOff);
    },
  };
}
