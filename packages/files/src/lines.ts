import { isUtf8 } from 'node:buffer';
import { LIMITS, Rejection } from '@meterline/contracts';
import type { Chunks } from './bytes.ts';
import { LF, NOT_UTF_8 } from './encoding.ts';

/** The most that is kept of one line or JSON value. It is more than a rejected event can carry. */
export const MOST_KEPT_BYTES = 4 * LIMITS.eventBytes;

export interface Unreadable {
  original: Buffer;
  rejection: Rejection;
}

/** Collects the bytes of one line or value across chunks, in bounded memory. */
export class Pending {
  private parts: Buffer[] = [];
  bytes = 0;

  add(part: Buffer): void {
    if (this.bytes < MOST_KEPT_BYTES) this.parts.push(part);
    this.bytes += part.length;
  }

  take(): string | Unreadable {
    const [original, bytes] = [Buffer.concat(this.parts), this.bytes];
    [this.parts, this.bytes] = [[], 0];
    if (bytes >= MOST_KEPT_BYTES) {
      const rejection = new Rejection('too_large', `the event has ${bytes} bytes; the limit is ${LIMITS.eventBytes}`);
      return { original: original.subarray(0, MOST_KEPT_BYTES), rejection };
    }
    return isUtf8(original) ? original.toString() : { original, rejection: new Rejection('invalid_event', NOT_UTF_8) };
  }
}

/** Files that were joined with `cat` have byte-order marks in the middle, and DOS ended a file with Ctrl-Z. */
function tidy(line: string | Unreadable): string | Unreadable {
  if (typeof line !== 'string') return line;
  let end = line.length;
  while (end > 0 && (line.charCodeAt(end - 1) === 0x0d || line.charCodeAt(end - 1) === 0x1a)) end--;
  return line.slice(line.charCodeAt(0) === 0xfeff ? 1 : 0, end);
}

/** Every line in order, blank ones too, without its ending. */
export async function* readLines(chunks: Chunks): AsyncIterable<(string | Unreadable)[]> {
  const pending = new Pending();
  for await (const chunk of chunks) {
    const lines: (string | Unreadable)[] = [];
    let start = 0;
    const whole = isUtf8(chunk.subarray(chunk.indexOf(LF) + 1, chunk.lastIndexOf(LF) + 1));
    for (let end = chunk.indexOf(LF); end >= 0; end = chunk.indexOf(LF, (start = end + 1))) {
      if (whole && start > 0) {
        lines.push(tidy(chunk.toString('utf8', start, end)));
        continue;
      }
      pending.add(chunk.subarray(start, end));
      lines.push(tidy(pending.take()));
    }
    pending.add(chunk.subarray(start));
    if (lines.length > 0) yield lines;
  }
  if (pending.bytes > 0) yield [tidy(pending.take())];
}
