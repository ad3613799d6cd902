import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';

const DEADLINE_MS = 1_200_000;
const running = new Set();

/** What a user's shell has: none of the variables or folders that a package manager adds for its scripts. */
export const userEnv = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) =>
        !/^(npm_(?!config_(registry|cache))|pnpm_|INIT_CWD|NODE_PATH|METERLINE_(?!CACHE_DIR|SERVERS))/.test(name),
    ),
  ),
  PATH: process.env.PATH.split(':')
    .filter((dir) => !dir.endsWith('node_modules/.bin'))
    .join(':'),
};

/** Gives a command's standard output, and rejects unless it succeeds. */
export async function run(command, args, options) {
  try {
    const limits = { timeout: DEADLINE_MS, maxBuffer: 2 ** 26 };
    return (await promisify(execFile)(command, args, { env: userEnv, ...limits, ...options })).stdout;
  } catch (error) {
    throw new Error(`${error.killed ? 'Out of time. ' : ''}${error.message}\n${error.stdout ?? ''}`);
  }
}

/** Ends what a failed service has left in its process group, and says whether there was anything. */
function killGroup(pid) {
  try {
    return process.kill(-pid, 'SIGTERM');
  } catch {
    return false;
  }
}

/** Starts a command that runs until it is stopped. */
export function start(command, args, options) {
  const child = spawn(command, args, { env: userEnv, stdio: ['ignore', 'pipe', 'pipe'], detached: true, ...options });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  let leftProcesses = false;
  child.once('exit', (code) => (leftProcesses = code !== 0 && killGroup(child.pid)));
  const closed = once(child, 'close').finally(() => running.delete(service));
  const failure = (what) => new Error(`${args.join(' ')} ${what}:\n${output}`);
  const service = {
    /** Waits for its output to match. */
    async says(pattern) {
      for (const end = Date.now() + DEADLINE_MS; !pattern.test(output); await sleep(100)) {
        if (!running.has(service) || Date.now() > end) throw failure(`never printed ${pattern}`);
      }
      return pattern.exec(output);
    },
    /** Rejects when it ends, for racing against what depends on it. */
    ended: () => closed.then(([code]) => Promise.reject(failure(`ended with ${code}`))),
    async stop() {
      child.kill('SIGTERM');
      const [code, signal] = await closed;
      if (code !== 0)
        throw failure(`stopped with ${code ?? signal}${leftProcesses ? ', and left processes running' : ''}`);
    },
  };
  running.add(service);
  return service;
}

export const stopAll = () => Promise.allSettled([...running].map((service) => service.stop()));
