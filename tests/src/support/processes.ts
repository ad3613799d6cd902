import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

export type Environment = Record<string, string | undefined>;

/** The built command. Bundled tools name it in METERLINE_BIN, since they do not run from this folder. */
const bin = () => process.env.METERLINE_BIN ?? fileURLToPath(new URL('../../../bin/meterline.js', import.meta.url));

/** Runs a command to its end. */
export async function meterline(args: readonly string[], { env = process.env as Environment, input = '' } = {}) {
  const child = spawn(process.execPath, [bin(), ...args], { env });
  child.stdin.on('error', () => undefined).end(input);
  const text = async (stream: AsyncIterable<Buffer>) => {
    const chunks: Buffer[] = [];
    for await (const chunk of stream) chunks.push(chunk);
    return Buffer.concat(chunks).toString();
  };
  const [stdout, stderr, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  return { code: code as number | null, stdout, stderr };
}

/** Polls until `check` gives something. The deadline only ends a test that would hang. */
export async function eventually<T>(
  what: string,
  check: () => T | Promise<T>,
  deadlineMs = 180_000,
): Promise<NonNullable<T>> {
  for (const end = Date.now() + deadlineMs; Date.now() < end; await sleep(100)) {
    const result = await check();
    if (result) return result;
  }
  throw new Error(`gave up waiting for ${what}`);
}

/** A service in a process of its own, with its log. */
export class ServiceProcess {
  readonly child: ChildProcessWithoutNullStreams;
  /** Standard error, a line each. */
  readonly lines: string[] = [];
  readonly exited: Promise<number | null>;

  constructor(args: readonly string[], env: Environment, onLine?: (line: string) => void) {
    this.child = spawn(process.execPath, [bin(), ...args], { env: { METERLINE_PORT: '0', ...env } });
    this.child.stdout.resume();
    createInterface(this.child.stderr).on('line', onLine ?? ((line) => this.lines.push(line)));
    this.exited = once(this.child, 'close').then(([code]) => code as number | null);
  }

  /** Where it serves HTTP. */
  async url(): Promise<string> {
    const line = await eventually('the service to listen', () => {
      if (this.child.exitCode !== null) throw new Error(`the service ended:\n${this.lines.join('\n')}`);
      return this.lines.find((one) => one.includes('"msg":"listening"'));
    });
    return (JSON.parse(line) as { url: string }).url;
  }

  stop(signal: NodeJS.Signals = 'SIGTERM'): Promise<number | null> {
    this.child.kill(signal);
    return this.exited;
  }
}
