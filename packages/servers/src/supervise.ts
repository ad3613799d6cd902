import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { lastLines } from './run.ts';

export interface ServerProcess {
  /** Holds the server's settings and data until `stop`. */
  readonly dataDir: string;
  /** Undefined while the server is down. */
  readonly pid: number | undefined;
  /** Sends SIGKILL and waits for the exit. The data stays. */
  kill(): Promise<void>;
  /** Kills the server if it runs, and starts it on the same ports and data. */
  restart(): Promise<void>;
  /** Sends SIGSTOP: its connections stay open, new ones are accepted, and none is answered. */
  pause(): void;
  resume(): void;
  /** Ends the server and removes its data. Safe to repeat. */
  stop(): Promise<void>;
}

export interface Launch {
  command: string;
  args: string[];
  /** What the server prints once it serves. */
  ready: RegExp;
}

const START_TIMEOUT_MS = 180_000;

// Is told the server's pid, or an empty line while it is down. Its input ends when this process does, however it dies.
const WATCHDOG = `while read -r line; do pid=$line; done
if [ -n "$pid" ]; then kill -9 "$pid"; sleep 1; fi
rm -rf -- "$1"`;

function untilReady(name: string, child: ChildProcess, ready: RegExp): Promise<void> {
  return new Promise((resolve, reject) => {
    let output = '';
    const fail = (why: string) => {
      clearTimeout(timer);
      reject(new Error(`${name} ${why}:\n${lastLines(output)}`));
    };
    const timer = setTimeout(() => fail(`did not start in ${START_TIMEOUT_MS / 1000} s`), START_TIMEOUT_MS);
    const read = (chunk: Buffer) => {
      output = output.slice(-16_384) + chunk.toString();
      if (!ready.test(output)) return;
      clearTimeout(timer);
      for (const stream of [child.stdout, child.stderr]) stream?.off('data', read).resume();
      resolve();
    };
    child.stdout?.on('data', read);
    child.stderr?.on('data', read);
    child.once('error', (error) => fail(`could not be run (${error.message})`));
    child.once('close', (code, signal) => fail(`ended while starting (${code ?? signal})`));
  });
}

class Supervised implements ServerProcess {
  readonly dataDir: string;
  readonly #name: string;
  readonly #watchdog: ChildProcess;
  #launch: Launch | undefined;
  #child: ChildProcess | undefined;
  #stopped: Promise<void> | undefined;

  constructor(name: string, dataDir: string) {
    this.#name = name;
    this.dataDir = dataDir;
    this.#watchdog = spawn('/bin/sh', ['-c', WATCHDOG, 'meterline-watchdog', dataDir], {
      detached: true,
      stdio: ['pipe', 'ignore', 'ignore'],
    });
    this.#watchdog.stdin?.on('error', () => undefined);
    this.#watchdog.unref();
  }

  get pid(): number | undefined {
    return this.#child?.pid;
  }

  async start(launch: Launch): Promise<void> {
    this.#launch = launch;
    // Its own process group: Ctrl-C reaches the owner alone, which can stop the clients before their servers.
    const child = spawn(launch.command, launch.args, {
      cwd: this.dataDir,
      detached: true,
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    this.#watch(child.pid === undefined ? undefined : child);
    child.once('exit', () => this.#watch(undefined));
    await untilReady(this.#name, child, launch.ready);
  }

  #watch(child: ChildProcess | undefined): void {
    this.#child = child;
    this.#watchdog.stdin?.write(`${child?.pid ?? ''}\n`);
  }

  readonly kill = async (): Promise<void> => {
    const child = this.#child;
    if (!child) return;
    child.kill('SIGKILL');
    await once(child, 'exit');
  };

  readonly pause = (): void => void this.#child?.kill('SIGSTOP');

  readonly resume = (): void => void this.#child?.kill('SIGCONT');

  readonly restart = async (): Promise<void> => {
    await this.kill();
    if (this.#stopped || !this.#launch) throw new Error(`${this.#name} was stopped and its data is gone`);
    await this.start(this.#launch);
  };

  readonly stop = (): Promise<void> =>
    (this.#stopped ??= this.kill().then(async () => {
      const watchdog = this.#watchdog;
      watchdog.ref();
      watchdog.stdin?.end();
      if (watchdog.exitCode === null && watchdog.signalCode === null) await once(watchdog, 'exit');
    }));
}

/** Runs a server in a temporary directory. Neither outlives this process, even if it gets SIGKILL. */
export async function supervise(name: string, prepare: (dataDir: string) => Promise<Launch>): Promise<ServerProcess> {
  const server = new Supervised(name, await mkdtemp(join(tmpdir(), `meterline-${name.toLowerCase()}-`)));
  try {
    await server.start(await prepare(server.dataDir));
    return server;
  } catch (error) {
    await server.stop();
    throw error;
  }
}
