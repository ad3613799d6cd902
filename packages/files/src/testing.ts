import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Rejection, decodeEvent, type InputEvent } from '@meterline/contracts';
import { readEventFile } from './read-event-file.ts';
import type { FileEntry, ReadOptions } from './types.ts';

/** The file has no extension, so only its content can tell its format. */
export async function withFile<T>(content: string | Buffer, use: (path: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'meterline-files-'));
  try {
    writeFileSync(join(folder, 'input'), content);
    return await use(join(folder, 'input'));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function entriesOf(content: string | Buffer, options?: ReadOptions): Promise<FileEntry[]> {
  return withFile(content, async (path) => {
    const batches = [];
    for await (const batch of readEventFile(path, options)) batches.push(batch);
    return batches.flat();
  });
}

/** Each entry as its event, or as its line and the reason for which it is rejected. */
export async function eventsOf(content: string | Buffer, options?: ReadOptions): Promise<(InputEvent | string)[]> {
  return (await entriesOf(content, options)).map((entry) => {
    try {
      if ('json' in entry) return decodeEvent(entry.json);
      throw entry.rejection;
    } catch (error) {
      if (error instanceof Rejection) return `${entry.line}: ${error.message}`;
      throw error;
    }
  });
}
