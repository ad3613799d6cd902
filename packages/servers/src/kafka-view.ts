// Asks one broker for its metadata. A client library would choose for itself which broker to ask.
import { connect } from 'node:net';
import { HOST } from './ports.ts';

export interface PartitionView {
  topic: string;
  partition: number;
  /** -1 while it has none. */
  leader: number;
  replicas: number[];
  inSync: number[];
}

/** What one broker believes. */
export interface BrokerView {
  alive: number[];
  partitions: PartitionView[];
}

// Length, Metadata, version 0, correlation id, no client id, all topics.
const REQUEST = Buffer.from(['0000000e', '0003', '0000', '00000001', '0000', '00000000'].join(''), 'hex');
const TIMEOUT_MS = 10_000;

function decode(response: Buffer): BrokerView {
  let at = 8;
  const int = (bytes = 4) => response.readIntBE((at += bytes) - bytes, bytes);
  const text = (length = int(2)) => response.toString('utf8', at, (at += length));
  const list = <T>(item: () => T) => Array.from({ length: int() }, () => item());
  const brokers = list(() => ({ id: int(), host: text(), port: int() }));
  const partition = () => ({ error: int(2), partition: int(), leader: int(), replicas: list(int), inSync: list(int) });
  const topics = list(() => ({ error: int(2), topic: text(), partitions: list(partition) }));
  return {
    alive: brokers.map(({ id }) => id).sort(),
    partitions: topics.flatMap(({ topic, partitions }) => partitions.map((one) => ({ topic, ...one }))),
  };
}

export async function viewOf(address: string): Promise<BrokerView> {
  const socket = connect({ host: HOST, port: Number(address.split(':')[1]), timeout: TIMEOUT_MS });
  socket.on('timeout', () => socket.destroy()).write(REQUEST);
  let response = Buffer.alloc(0);
  for await (const chunk of socket) {
    response = Buffer.concat([response, chunk as Buffer]);
    if (response.length > 4 && response.length === 4 + response.readInt32BE()) return decode(response);
  }
  throw new Error(`The broker at ${address} did not answer`);
}
