import { existsSync } from 'node:fs';
import { get, type RequestOptions } from 'node:http';
import { homedir } from 'node:os';
import { join } from 'node:path';

export type Environment = Record<string, string | undefined>;

function endpoint(env: Environment): RequestOptions | undefined {
  const named = env.DOCKER_HOST;
  if (named?.startsWith('unix://')) return { socketPath: named.slice('unix://'.length) };
  if (named) {
    const [, host, port] = /^tcp:\/\/([\w.-]+):(\d+)/.exec(named) ?? [];
    return host === undefined ? undefined : { host, port };
  }
  const rootless = env.XDG_RUNTIME_DIR ? [join(env.XDG_RUNTIME_DIR, 'docker.sock')] : [];
  const socketPath = ['/var/run/docker.sock', ...rootless, join(homedir(), '.docker/run/docker.sock')].find(existsSync);
  return socketPath === undefined ? undefined : { socketPath };
}

/** Whether the engine at DOCKER_HOST, or else at a usual socket, answers a ping. */
export async function dockerAnswers(env: Environment): Promise<boolean> {
  const target = endpoint(env);
  if (!target) return false;
  return new Promise((resolve) => {
    get({ ...target, path: '/_ping', agent: false, signal: AbortSignal.timeout(3000) }, (response) => {
      response.resume();
      resolve(response.statusCode === 200);
    }).on('error', () => resolve(false));
  });
}
