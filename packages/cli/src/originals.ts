// Rejected events as a file that an operator can mend: one line each.
import { UndecodableError, isAvro, type AvroCodec } from '@meterline/avro';
import { isMoneyType, isObject, type RejectionEvent } from '@meterline/contracts';
import { printable } from './terminal.ts';

export type Original = { line: string; isMoney: boolean } | { omitted: string };

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

async function fromAvro(value: Buffer, avro: AvroCodec | undefined): Promise<string | undefined> {
  await avro?.prepare([{ value }]);
  try {
    return avro && JSON.stringify(avro.decode(value), (_, field: unknown) => field ?? undefined);
  } catch (error) {
    if (error instanceof UndecodableError) return undefined;
    throw error;
  }
}

/** The data is spliced in as text, so that its numbers keep every digit. */
function fromBinaryMode(headers: Record<string, string>, data: string): string {
  const attributes = Object.entries(headers).filter(([name]) => name !== 'ce_data');
  const envelope = JSON.stringify(Object.fromEntries(attributes.map(([name, value]) => [name.slice(3), value])));
  return `${envelope.slice(0, -1)},"data":${parse(data) === undefined ? JSON.stringify(data) : data}}`;
}

export async function originalOf({ data }: RejectionEvent, avro: AvroCodec | undefined): Promise<Original> {
  if (data.truncated) return { omitted: 'too large to have been kept whole' };
  const bytes = Buffer.from(data.original, data.originalEncoding);
  const value = bytes.toString().replace(/^\ufeff/, '');
  const text = isAvro(bytes) ? await fromAvro(bytes, avro) : data.headers ? fromBinaryMode(data.headers, value) : value;
  if (text === undefined) return { omitted: 'Avro that cannot be read here' };
  const event = parse(text);
  const isMoney = isObject(event) && isMoneyType(event.type);
  if (data.code === 'invalid_config' || (data.code === 'unauthorized' && !isMoney)) {
    return { omitted: 'control records, which only "apply" and "tick" can send' };
  }
  // Anything else is quoted, since its lines could otherwise be read as events of their own.
  return { line: printable(isObject(event) ? text.replace(/[\t\r\n]/g, ' ').trim() : JSON.stringify(text)), isMoney };
}
