import { hash } from 'node:crypto';
import { compareText, outputEvent, type SettledEvent, type SettledHour, type UsageRecord } from '@meterline/contracts';

/** Under Kafka's default limit of 1 MiB a message, even if every character of a name is escaped. */
const PART_BYTES = 900_000;
const RECORD_BYTES = 400;
const ESCAPED_CHARACTER_BYTES = 6;

const labelBytes = ({ dimensions, where }: UsageRecord) =>
  dimensions || where ? Buffer.byteLength(JSON.stringify([dimensions, where])) : 0;

/** Sorts an hour's records and splits them into parts. The digest is empty if there are none. */
export function arrangeRecords(records: UsageRecord[]): { parts: UsageRecord[][]; digest: string } {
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
  const digests = parts.map((one) => hash('sha1', JSON.stringify(one), 'base64url'));
  return { parts, digest: records.length ? hash('sha1', digests.join(), 'base64url').slice(0, 16) : '' };
}

export function settledEvents(
  account: string,
  hourStart: number,
  hour: Omit<SettledHour, 'part' | 'parts' | 'records'>,
  parts: UsageRecord[][],
): SettledEvent[] {
  return parts.map((records, index) =>
    outputEvent('period.settled', account, [hourStart, hour.revision, index + 1], hour.end, {
      ...hour,
      part: index + 1,
      parts: parts.length,
      records,
    }),
  );
}
