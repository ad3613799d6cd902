import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Registry, collectDefaultMetrics } from 'prom-client';
import type { Log } from './log.ts';
import { SettingsError } from './settings.ts';

export interface OperationsOptions {
  host: string;
  /** Without one, a free port is picked and logged. */
  port?: number | undefined;
  log: Log;
  metrics: Registry;
  /** What keeps the service from doing its job now. None means ready. */
  problems(): string[] | Promise<string[]>;
}

export const httpUrl = (host: string, port: number) => `http://${host.includes(':') ? `[${host}]` : host}:${port}`;

/** Explains a failure to open a service's port. */
export const cannotListen =
  ({ host, port }: Pick<OperationsOptions, 'host' | 'port'>) =>
  ({ code }: NodeJS.ErrnoException): never => {
    throw new SettingsError(`cannot listen on ${host}:${port} (${code}): check METERLINE_HOST and METERLINE_PORT`);
  };

export function createMetrics(): Registry {
  const register = new Registry();
  collectDefaultMetrics({ register });
  return register;
}

async function answer(path: string | undefined, { metrics, problems }: OperationsOptions): Promise<[number, string]> {
  if (path === '/healthz') return [200, 'ok\n'];
  if (path === '/metrics') return [200, await metrics.metrics()];
  if (path !== '/readyz') return [404, 'There are /healthz, /readyz and /metrics.\n'];
  const found = await problems();
  return found.length ? [503, `${found.join('\n')}\n`] : [200, 'ready\n'];
}

/** Serves /healthz, /readyz and /metrics. */
export async function serveOperations(options: OperationsOptions): Promise<{ url: string; close(): Promise<void> }> {
  const { host, log, metrics } = options;
  const server = createServer((request, response) => {
    const path = request.url?.split('?')[0];
    void answer(path, options)
      .catch((error: Error): [number, string] => [500, `${error.message}\n`])
      .then(([status, body]) => {
        const type = path === '/metrics' && status === 200 ? metrics.contentType : 'text/plain; charset=utf-8';
        response.writeHead(status, { 'content-type': type, 'x-content-type-options': 'nosniff' }).end(body);
      });
  });
  await once(server.listen(options.port ?? 0, host), 'listening').catch(cannotListen(options));
  const { port } = server.address() as AddressInfo;
  const url = httpUrl(host, port);
  log.info({ url, port }, 'listening');
  return {
    url,
    async close() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}

/** Resolves on the first SIGTERM or SIGINT. A second one ends the process at once. */
export function untilStopped(): Promise<void> {
  return new Promise((resolve) => {
    const stop = () => {
      // Not at once: a library's listener that finds itself the only one left raises the signal again.
      setImmediate(() => process.off('SIGTERM', stop).off('SIGINT', stop));
      resolve();
    };
    process.on('SIGTERM', stop).on('SIGINT', stop);
  });
}
