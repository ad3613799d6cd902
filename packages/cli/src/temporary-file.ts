import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Where some bytes lie in a file. */
export interface Place {
  position: number;
  bytes: number;
}

/** Room on disk. The file is made at the first write and has no name, so it goes when the process does. */
export class TemporaryFile {
  private descriptor: number | undefined;
  private size = 0;

  /** Returns the position of that many unused bytes. */
  reserve(bytes: number): number {
    return (this.size += bytes) - bytes;
  }

  write(data: Buffer, position = this.reserve(data.length)): Place {
    try {
      const file = (this.descriptor ??= open());
      for (let done = 0; done < data.length;) done += writeSync(file, data, done, data.length - done, position + done);
      return { position, bytes: data.length };
    } catch (cause) {
      const reason = cause instanceof Error ? cause.message : String(cause);
      throw new Error(`a temporary file in ${tmpdir()} cannot be written (${reason}); set TMPDIR to another folder`, {
        cause,
      });
    }
  }

  read({ position, bytes }: Place): Buffer {
    const data = Buffer.allocUnsafe(bytes);
    if (readSync(this.descriptor ?? -1, data, 0, bytes, position) < bytes)
      throw new Error('a temporary file is cut short');
    return data;
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}

function open(): number {
  const path = join(tmpdir(), `meterline-${randomUUID()}`);
  const descriptor = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  return descriptor;
}
