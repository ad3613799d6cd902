import { once } from 'node:events';
import { createServer, request, type Server } from 'node:http';
import { freePort, startRegistry } from '@meterline/servers';

export interface TestRegistry {
  url: string;
  /** Takes it down: connections are refused. Its schemas stay until this process ends. */
  stop(): Promise<void>;
  /** Brings it back at the same URL, with the same schemas and ids. */
  restart(): Promise<void>;
}

interface Credentials {
  username: string;
  password: string;
}

/** Asks for basic authentication in front of the registry, whose own needs an identity provider. */
function createGate(target: URL, { username, password }: Credentials): Server {
  const expected = `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}`;
  return createServer((incoming, outgoing) => {
    const { authorization, ...headers } = incoming.headers;
    if (authorization !== expected) {
      outgoing.writeHead(401, { 'content-type': 'application/json', 'www-authenticate': 'Basic realm="registry"' });
      outgoing.end(JSON.stringify({ error_code: 401, message: 'Unauthorized' }));
      return;
    }
    const forwarded = request(target, { method: incoming.method, path: incoming.url, headers, agent: false }, (reply) =>
      reply.pipe(outgoing.writeHead(reply.statusCode ?? 502, reply.headers)),
    );
    incoming.pipe(forwarded).on('error', () => outgoing.destroy());
  });
}

/** A real Apicurio Registry of the test's own. */
export async function startTestRegistry({ auth }: { auth?: Credentials } = {}): Promise<TestRegistry> {
  const registry = await startRegistry();
  if (!auth) return { url: registry.url, stop: registry.kill, restart: registry.restart };
  const gate = createGate(new URL(registry.url), auth);
  const url = new URL(registry.url);
  url.port = String(await freePort());
  const open = () => once(gate.listen(Number(url.port), url.hostname), 'listening');
  const stop = async () => {
    gate.close().closeAllConnections();
    await registry.kill();
  };
  await open();
  const restart = async () => {
    await stop();
    await registry.restart();
    await open();
  };
  return { url: url.href, stop, restart };
}
