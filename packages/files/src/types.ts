import type { Rejection } from '@meterline/contracts';

export interface ReadOptions {
  /** The zone of CSV times that have no offset. */
  timeZone?: string | undefined;
  dateOrder?: 'dmy' | 'mdy' | undefined;
  decimal?: 'point' | 'comma' | undefined;
  /** The encoding of a file that has no byte-order mark. */
  encoding?: string | undefined;
  /** Bytes as they are stored, so compressed ones for gzip. A pipe has no total. */
  onProgress?: ((bytes: number, totalBytes?: number) => void) | undefined;
}

/** One CloudEvent as JSON text, not yet validated; or a line or row that cannot be turned into one. */
export type FileEntry =
  { file: string; line: number; json: string } | { file: string; line: number; original: Buffer; rejection: Rejection };

/** A file that cannot be read, or not without a guess. */
export class FileError extends Error {
  constructor(
    readonly file: string,
    readonly line: number | undefined,
    readonly reason: string,
  ) {
    super(`${file === '-' ? 'standard input' : file}${line === undefined ? '' : `:${line}`}: ${reason}`);
    this.name = 'FileError';
  }
}
