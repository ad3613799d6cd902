import { gunzipSync, gzipSync } from 'node:zlib';
import { TemporaryFile, type Place } from './temporary-file.ts';

const BLOCK_CHARACTERS = 1 << 20;

/** A list of JSON values that is kept on disk, compressed, and can be read any number of times. */
export class Spool<T> {
  private readonly file = new TemporaryFile();
  private readonly blocks: Place[] = [];
  private pending = '';

  add(value: T): void {
    this.pending += `${this.pending && ','}${JSON.stringify(value)}`;
    if (this.pending.length < BLOCK_CHARACTERS) return;
    this.blocks.push(this.file.write(gzipSync(this.pending, { level: 1 })));
    this.pending = '';
  }

  *read(): Generator<T> {
    for (const block of this.blocks) yield* JSON.parse(`[${gunzipSync(this.file.read(block)).toString()}]`) as T[];
    yield* JSON.parse(`[${this.pending}]`) as T[];
  }

  close(): void {
    this.file.close();
  }
}
