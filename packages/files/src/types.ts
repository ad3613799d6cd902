import type { Catalog, Rejection } from '@meterline/contracts';

export interface ReadOptions {
  /** The zone of CSV times that have no offset. */
  timeZone?: string | undefined;
  dateOrder?: 'dmy' | 'mdy' | undefined;
  decimal?: 'point' | 'comma' | undefined;
  /** The encoding of a file that has no byte-order mark. */
  encoding?: string | undefined;
  /** The name of the mapping in the configuration's `imports` by which CSV is read. */
  as?: string | undefined;
  /** The configuration, if there is one. It is asked for only by CSV. */
  catalog?: (() => Promise<Pick<Catalog, 'skus' | 'imports'> | undefined>) | undefined;
  /** Told of what was skipped or may be misread, once for each cause and file. */
  onNote?: ((note: string) => void) | undefined;
  /** Bytes as they are stored, so compressed ones for gzip. A pipe has no total. */
  onProgress?: ((bytes: number, totalBytes?: number) => void) | undefined;
}

/** One CloudEvent as JSON text, not yet validated; or a line or row that cannot be turned into one. */
export type FileEntry =
  { file: string; line: number; json: string } | { file: string; line: number; original: Buffer; rejection: Rejection };

export const nameOf = (file: string) => (file === '-' ? 'standard input' : file);

/** A file that cannot be read, or not without a guess. */
export class FileError extends Error {
  constructor(
    readonly file: string,
    readonly line: number | undefined,
    readonly reason: string,
  ) {
    super(`${nameOf(file)}${line === undefined ? '' : `:${line}`}: ${reason}`);
    this.name = 'FileError';
  }
}
