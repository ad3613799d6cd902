import { once } from 'node:events';
import { connect, createServer, type AddressInfo } from 'node:net';
import { pipeline } from 'node:stream';

export interface Gate {
  url: string;
  /** While it is false, connections are dropped. */
  isOpen: boolean;
}

/** A loopback relay to the server at `target`. */
export async function startGate(target: string): Promise<Gate> {
  const url = new URL(target);
  const upstream = { host: url.hostname, port: Number(url.port) };
  const server = createServer((socket) => {
    if (gate.isOpen) pipeline(socket, connect(upstream), socket, () => undefined);
    else socket.destroy();
  });
  await once(server.listen(0, url.hostname).unref(), 'listening');
  url.port = String((server.address() as AddressInfo).port);
  const gate = { url: url.href, isOpen: true };
  return gate;
}
