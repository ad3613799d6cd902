// The signed records that travel in the usage topic beside the events.
import { gunzipSync, gzipSync } from 'node:zlib';
import type { OutgoingMessage } from '@meterline/kafka';
import { FORMAT } from '@meterline/store';
import { checkFormat } from './format.ts';
import type { Signer } from './signer.ts';

export const CONTROL_HEADER = 'meterline-control';
/** On a money event: the signature of its bytes, with the scope `paymentScope`. */
export const SIGNATURE_HEADER = 'meterline-signature';

export const paymentScope = (account: string) => ['payment', account];

/** A document that may be too large for one record: its JSON, gzipped, in base64, in numbered slices. */
export interface Part {
  version: number;
  part: number;
  parts: number;
  data: string;
  /**
   * In a shard's log, the last version before this one that concerned the shard. In the configuration log, the version
   * that this one follows. Without it, the version holds the whole configuration.
   */
  previous?: number;
}

export type Control =
  /** Says which clock the deployment means to run on, before any tick does. */
  | { type: 'clock'; mode: 'wall' | 'manual'; sentAtMs: number }
  | { type: 'manual-tick'; to: number; sentAtMs: number }
  /** Its value is its append time, but at most `upTo`. */
  | { type: 'wall-tick'; upTo: number }
  | ({ type: 'config' } & Part)
  /** Asks both workers to copy their state, as of this record, to Kafka. */
  | { type: 'checkpoint'; sentAtMs: number }
  /** The first record of the configuration log. */
  | { type: 'manifest'; shards: number };

const PART_LENGTH = 600_000;

export function toSlices(document: unknown): string[] {
  const data = gzipSync(JSON.stringify(document)).toString('base64');
  const length = Math.ceil(data.length / PART_LENGTH);
  return Array.from({ length }, (_, part) => data.slice(part * PART_LENGTH, (part + 1) * PART_LENGTH));
}

export const toParts = (version: number, previous: number, slices: readonly string[]): Control[] =>
  slices.map((data, part) => ({ type: 'config', version, previous, part, parts: slices.length, data }));

export const fromSlices = (slices: readonly string[]): unknown =>
  JSON.parse(gunzipSync(Buffer.from(slices.join(''), 'base64')).toString());

export function controlMessage(signer: Signer, topic: string, partition: number, control: Control): OutgoingMessage {
  const value = JSON.stringify({ format: FORMAT, ...control });
  const signature = signer.sign(['control', topic, partition], value);
  return { topic, partition, value, headers: { [CONTROL_HEADER]: signature, ...signer.signedWith(value) } };
}

/** Undefined unless the record is a control record, signed for this very partition. */
export function readControl(
  signer: Signer,
  topic: string,
  partition: number,
  { value, headers }: { value: Buffer | null; headers: Record<string, Buffer> | undefined },
): Control | undefined {
  if (!value || !signer.verify(['control', topic, partition], value, headers?.[CONTROL_HEADER])) return undefined;
  const control = JSON.parse(value.toString()) as Control & { format: unknown };
  checkFormat(control.format, `a control record in ${topic}`);
  return control;
}
