import { isUtf8 } from 'node:buffer';
import type { IncomingHttpHeaders } from 'node:http';
import { Problem } from './problem.ts';

export const mediaType = (headers: IncomingHttpHeaders) =>
  headers['content-type']?.split(';')[0]?.trim().toLowerCase() ?? '';

export function bodyText(body: Buffer): string {
  if (!isUtf8(body)) throw new Problem(400, 'the body is not valid UTF-8');
  return body.toString().replace(/^\uFEFF/, '');
}

/** Numbers in the result are doubles, so read amounts and quantities from the original text instead. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Problem(400, `the body is not valid JSON: ${(error as Error).message}`);
  }
}
