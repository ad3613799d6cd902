import { isUtf8 } from 'node:buffer';
import { formatInstant } from '@meterline/calendar';
import { outputEvent, type Origin, type RejectionEvent } from './events-out.ts';
import type { Rejection } from './rejection.ts';

/** In base64 this still fits one Kafka message. */
const MAX_ORIGINAL_BYTES = 640 * 1024;
/** JSON can write a byte as six, so longer text travels in base64. */
const MAX_TEXT_BYTES = 100 * 1024;

export interface Unusable {
  rejection: Rejection;
  origin: Origin;
  original: Buffer;
  /** When it arrived, in seconds. A line of a file that cannot be read has no such time, and gets 0. */
  time: number;
  account?: string | undefined;
  partial?: boolean;
  headers?: Record<string, string> | undefined;
  /** Whether `original` and `headers` are already less than what arrived. */
  truncated?: boolean;
}

function placeOf(origin: Origin): (string | number)[] {
  if ('topic' in origin) return [origin.partition, origin.offset];
  return origin.nth ? [origin.file, origin.line, origin.nth] : [origin.file, origin.line];
}

export function rejectedEvent(unusable: Unusable): RejectionEvent {
  const { rejection, origin, original, headers } = unusable;
  const originalEncoding = original.length <= MAX_TEXT_BYTES && isUtf8(original) ? 'utf8' : 'base64';
  return outputEvent('event.rejected', unusable.account ?? '', placeOf(origin), formatInstant(unusable.time), {
    code: rejection.code,
    reason: rejection.message,
    origin,
    partial: unusable.partial ?? false,
    original: original.toString(originalEncoding, 0, MAX_ORIGINAL_BYTES),
    originalEncoding,
    ...((original.length > MAX_ORIGINAL_BYTES || unusable.truncated) && { truncated: true }),
    ...(headers && { headers }),
  });
}
