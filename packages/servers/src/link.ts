import { once } from 'node:events';
import { connect, createServer, type Socket } from 'node:net';
import { freePort, HOST } from './ports.ts';

/** A TCP proxy to a loopback port. It runs in this process, so it stalls while the event loop does. */
export interface Link {
  address: string;
  /** Swallows what is sent either way, and closes nothing, as a broken network does. */
  cut(): void;
  /** Resets the connections that have lost bytes, and lets new ones through. */
  heal(): void;
  stop(): Promise<void>;
}

export async function startLink(targetPort: number): Promise<Link> {
  const sockets = new Set<Socket>();
  let isCut = false;
  const forward = (from: Socket, to: Socket) => {
    sockets.add(from.setNoDelay());
    from.on('data', (bytes) => isCut || to.write(bytes));
    from.on('error', () => undefined);
    from.on('close', () => {
      sockets.delete(from);
      if (!isCut) to.end();
    });
  };
  const server = createServer((near) => {
    const far = connect(targetPort, HOST);
    forward(near, far);
    forward(far, near);
  });
  const port = await freePort();
  await once(server.listen(port, HOST), 'listening');
  const reset = () => sockets.forEach((socket) => socket.destroy());
  return {
    address: `${HOST}:${port}`,
    cut: () => void (isCut = true),
    heal() {
      if (isCut) reset();
      isCut = false;
    },
    async stop() {
      reset();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}
