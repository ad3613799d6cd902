import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';

const BLOCK_CHARACTERS = 1 << 20;

/** A list of JSON values that is kept on disk, compressed, and can be read any number of times. */
export class Spool<T> {
  private readonly file: number;
  private readonly blockBytes: number[] = [];
  private pending = '';

  constructor() {
    const path = join(tmpdir(), `meterline-${randomUUID()}`);
    this.file = openSync(path, 'wx+', 0o600);
    // With no name, the file goes when the process does, however it ends.
    unlinkSync(path);
  }

  add(value: T): void {
    this.pending += `${this.pending && ','}${JSON.stringify(value)}`;
    if (this.pending.length < BLOCK_CHARACTERS) return;
    const block = gzipSync(this.pending, { level: 1 });
    writeFileSync(this.file, block);
    this.blockBytes.push(block.length);
    this.pending = '';
  }

  *read(): Generator<T> {
    let position = 0;
    for (const bytes of this.blockBytes) {
      const block = Buffer.allocUnsafe(bytes);
      position += readSync(this.file, block, 0, bytes, position);
      yield* JSON.parse(`[${gunzipSync(block).toString()}]`) as T[];
    }
    yield* JSON.parse(`[${this.pending}]`) as T[];
  }

  close(): void {
    closeSync(this.file);
  }
}
