import { hash } from 'node:crypto';
import { compareText, outputEvent, type SettledEvent, type SettledHour, type UsageRecord } from '@meterline/contracts';
import { isEarlierDigestOf } from '@meterline/migrations';

/** Under Kafka's default limit of 1 MiB a message, even if every character of a name is escaped. */
const PART_BYTES = 900_000;
const RECORD_BYTES = 400;
const ESCAPED_CHARACTER_BYTES = 6;

const labelBytes = ({ dimensions, where }: UsageRecord) =>
  dimensions || where ? Buffer.byteLength(JSON.stringify([dimensions, where])) : 0;

/** Sorts an hour's records and splits them into parts. */
export function arrangeRecords(records: UsageRecord[]): UsageRecord[][] {
  // The sort is stable, and each resource's records of one SKU were made in a fixed order.
  records.sort((a, b) => compareText(a.resource, b.resource) || compareText(a.sku, b.sku));
  let part: UsageRecord[] = [];
  const parts = [part];
  let bytes = 0;
  for (const record of records) {
    const size =
      RECORD_BYTES + ESCAPED_CHARACTER_BYTES * (record.resource.length + record.sku.length) + labelBytes(record);
    if (bytes + size > PART_BYTES) {
      parts.push((part = []));
      bytes = 0;
    }
    part.push(record);
    bytes += size;
  }
  return parts;
}

const DIGEST_LENGTH = 12;

/** Empty for no records. It leaves out the hour's own start and end, so that steady hours have one digest. */
export function digestRecords(parts: UsageRecord[][], hour: { start: string; end: string }, old: string): string {
  if (!parts[0]?.length) return '';
  const texts = parts.map((part) => JSON.stringify(part));
  if (isEarlierDigestOf(texts, old)) return old;
  const whole = `"start":"${hour.start}","end":"${hour.end}"`;
  const hashes = texts.map((text) => hash('sha1', text.replaceAll(whole, ''), 'base64url'));
  return hash('sha1', hashes.join(), 'base64url').slice(0, DIGEST_LENGTH);
}

export function settledEvents(
  account: string,
  hourStart: number,
  { start, end, revision, currency, invoicePeriodEnd, lateNumber }: Omit<SettledHour, 'part' | 'parts' | 'records'>,
  parts: UsageRecord[][],
): SettledEvent[] {
  return parts.map((records, index) =>
    outputEvent('period.settled', account, [hourStart, revision, index + 1], end, {
      start,
      end,
      revision,
      currency,
      invoicePeriodEnd,
      ...(lateNumber && { lateNumber }),
      part: index + 1,
      parts: parts.length,
      records,
    }),
  );
}
