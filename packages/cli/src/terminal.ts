import { once } from 'node:events';
import { createInterface } from 'node:readline/promises';

/** Users' text with its control characters escaped, so that it cannot move the cursor or forge a line. */
export const printable = (text: string) =>
  text.replace(
    /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu,
    (found) => `\\u${found.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

/** Writes a line to standard output. Await the result, so that a slow reader holds the writer back. */
export function print(line: string): Promise<unknown> | undefined {
  return process.stdout.write(`${line}\n`) ? undefined : once(process.stdout, 'drain');
}

/** Asks at the terminal. Anything but a yes, the end of the input included, is a no. */
export async function confirm(question: string): Promise<boolean> {
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const closed = new Promise<string>((resolve) => terminal.once('close', () => resolve('')));
  const answer = await Promise.race([terminal.question(`${question} [y/N] `).catch(() => ''), closed]);
  terminal.close();
  return /^y(es)?$/i.test(answer.trim());
}

const REDRAW_MS = 200;
const QUIET_MS = 1000;
const LOG_EVERY_MS = 10_000;

/** Shows on standard error how far a long command is: one redrawn line on a terminal, else a line now and then. */
export class Progress {
  private nextMs = performance.now() + (process.stderr.isTTY ? QUIET_MS : LOG_EVERY_MS);
  private drawn = false;

  /** `describe` is only called when something is shown. */
  update(describe: () => string): void {
    if (performance.now() < this.nextMs) return;
    const { isTTY } = process.stderr;
    this.nextMs = performance.now() + (isTTY ? REDRAW_MS : LOG_EVERY_MS);
    process.stderr.write(isTTY ? `\r\x1b[K${printable(describe())}` : `${printable(describe())}\n`);
    this.drawn = isTTY;
  }

  clear(): void {
    if (this.drawn) process.stderr.write('\r\x1b[K');
    this.drawn = false;
  }

  /** A line of its own on standard error. */
  note(text: string): void {
    this.clear();
    console.error(printable(text));
  }
}

export const percent = (done: number, total: number) => `${total > 0 ? Math.floor((100 * done) / total) : 100}%`;
