import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Server, type Socket } from 'node:net';
import { eventually } from '../support/index.ts';
import { readCall, type Call, type Guard } from './calls.ts';
import { frameReader, type Frame } from './resp.ts';

/** A command on its way through the proxy. */
export interface Passage<Client> {
  client: Client;
  call: Call;
  /** Closes its connection: the command, or its reply, goes no further. */
  cut(): void;
}

export interface Trap<Client> {
  /** A promise holds back the command, and those behind it. */
  onCommand?(passage: Passage<Client>): unknown;
  onReply?(passage: Passage<Client>, isOk: boolean): void;
}

const HOST = '127.0.0.1';

/** One client's connection. It outlives its connection to Redis, unless a reply was owed. */
class Link<Client> {
  readonly unanswered: Passage<Client>[] = [];
  private upstream: Socket | undefined;
  private queue: Promise<void> = Promise.resolve();

  constructor(
    private readonly proxy: RedisProxy<Client>,
    private readonly client: Client,
    private readonly socket: Socket,
  ) {
    socket.on('error', this.cut).on('close', this.cut);
    socket.on(
      'data',
      frameReader((frame) => (this.queue = this.queue.then(() => this.forward(frame)))),
    );
  }

  readonly cut = (): void => {
    this.socket.destroy();
    this.upstream?.destroy();
    this.proxy.links.delete(this);
  };

  private async forward({ bytes, strings }: Frame): Promise<void> {
    const passage = { client: this.client, call: readCall(strings, this.proxy.without), cut: this.cut };
    for (const trap of [...this.proxy.traps]) await trap.onCommand?.(passage);
    while (this.proxy.paused) await this.proxy.paused;
    if (this.socket.destroyed) return;
    this.unanswered.push(passage);
    (this.upstream ??= this.dial()).write(bytes);
  }

  private dial(): Socket {
    return connect({ host: HOST, port: this.proxy.redisPort, noDelay: true })
      .on(
        'data',
        frameReader((frame) => this.answer(frame)),
      )
      .on('error', () => undefined)
      .on('close', () => (this.unanswered.length ? this.cut() : (this.upstream = undefined)));
  }

  private answer({ bytes }: Frame): void {
    const passage = this.unanswered.shift();
    const isOk = bytes.toString('latin1', 0, 8) === '$2\r\nok\r\n';
    for (const trap of passage ? [...this.proxy.traps] : []) trap.onReply?.(passage as Passage<Client>, isOk);
    if (!this.socket.destroyed) this.socket.write(bytes);
  }
}

/** Stands between the workers and Redis, so that a fault can be aimed at one command. Each client has its own port. */
export class RedisProxy<Client> {
  readonly traps = new Set<Trap<Client>>();
  readonly links = new Set<Link<Client>>();
  paused: Promise<unknown> | undefined;

  constructor(
    public redisPort: number,
    readonly without?: Guard,
  ) {}

  async listen(client: () => Client): Promise<{ url: string; server: Server }> {
    const server = createServer({ noDelay: true }, (socket) => this.links.add(new Link(this, client(), socket)));
    await once(server.listen(0, HOST), 'listening');
    return { url: `redis://${HOST}:${(server.address() as AddressInfo).port}`, server };
  }

  async withTrap<T>(trap: Trap<Client>, action: () => Promise<T>): Promise<T> {
    this.traps.add(trap);
    return action().finally(() => this.traps.delete(trap));
  }

  /** Runs `action` while no command is under way. The clients notice only a delay. */
  whileQuiet<T>(action: () => Promise<T>): Promise<T> {
    const quiet = () => [...this.links].every(({ unanswered }) => unanswered.length === 0);
    const done = eventually('Redis to answer', quiet).then(action);
    this.paused = done.catch(() => undefined).then(() => (this.paused = undefined));
    return done;
  }

  cutAll(): void {
    for (const link of this.links) link.cut();
  }
}
