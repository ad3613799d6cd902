import net from 'node:net';
import tls from 'node:tls';
import { readPemFile, type Log } from '@meterline/runtime';
import { KafkaClosedError } from './errors.ts';
import { createBroker, type Address, type Broker } from './kafkajs.ts';
import { OAuthLogin } from './oauth.ts';
import type { KafkaSettings } from './settings.ts';

/** What every connection of one client shares. */
export interface Endpoint {
  seeds: Address[];
  secureContext: tls.SecureContext | undefined;
  /** As kafkajs takes it. */
  sasl: object | undefined;
  log: Log;
}

export const formatAddress = ({ host, port }: Address): string => `${host}:${port}`;

function parseAddress(text: string): Address {
  const colon = text.lastIndexOf(':');
  return { host: text.slice(0, colon).replace(/^\[|\]$/g, ''), port: Number(text.slice(colon + 1)) };
}

function saslOptions({ sasl }: KafkaSettings): object | undefined {
  if (sasl?.mechanism !== 'oauthbearer') return sasl;
  const login = new OAuthLogin(sasl);
  const authenticationProvider = (exchange: Parameters<OAuthLogin['authenticate']>[0]) => ({
    authenticate: () => login.authenticate(exchange),
  });
  return { mechanism: sasl.mechanism, authenticationProvider };
}

export function createEndpoint(settings: KafkaSettings, log: Log): Endpoint {
  const secureContext =
    settings.tls &&
    tls.createSecureContext({
      ca: readPemFile(settings.tls.caFile, 'METERLINE_KAFKA_TLS_CA_FILE'),
      cert: readPemFile(settings.tls.certFile, 'METERLINE_KAFKA_TLS_CERT_FILE'),
      key: readPemFile(settings.tls.keyFile, 'METERLINE_KAFKA_TLS_KEY_FILE'),
    });
  return { seeds: settings.brokers.map(parseAddress), secureContext, sasl: saslOptions(settings), log };
}

function dial({ host, port }: Address, { secureContext }: Endpoint, onConnect: () => void): net.Socket {
  const socket = secureContext
    ? tls.connect({ host, port, secureContext, servername: net.isIP(host) ? undefined : host }, onConnect)
    : net.connect({ host, port }, onConnect);
  return socket.setNoDelay(true).setKeepAlive(true, 30_000);
}

/** One socket to a broker. It is never repaired: once it is lost, a new connection takes its place. */
class Connection {
  readonly ready: Promise<Broker>;
  #socket: net.Socket | undefined;
  #lost = false;

  constructor(
    readonly address: Address,
    endpoint: Endpoint,
  ) {
    const broker = createBroker(address, endpoint.sasl, endpoint.log, (onConnect) => {
      if (this.#lost || this.#socket) throw new Error('the connection was lost');
      this.#socket = dial(address, endpoint, onConnect);
      return this.#socket.once('end', () => (this.#lost = true)).once('close', () => (this.#lost = true));
    });
    this.ready = broker.connect().then(
      () => broker,
      (error: unknown) => {
        this.destroy();
        throw error;
      },
    );
  }

  get lost(): boolean {
    return this.#lost;
  }

  /** Fails the pending requests at once, where kafkajs's own disconnect would wait for their answers. */
  destroy(): void {
    this.#lost = true;
    this.#socket?.destroy(new Error(`gave up on ${formatAddress(this.address)}`));
  }
}

/** At most one connection to each broker, made when it is needed. */
export class Connections {
  closed = false;
  readonly #endpoint: Endpoint;
  readonly #open = new Map<string, Connection>();

  constructor(endpoint: Endpoint) {
    this.#endpoint = endpoint;
  }

  broker(address: Address): Promise<Broker> {
    if (this.closed) return Promise.reject(new KafkaClosedError());
    const key = formatAddress(address);
    let connection = this.#open.get(key);
    if (!connection || connection.lost) this.#open.set(key, (connection = new Connection(address, this.#endpoint)));
    return connection.ready;
  }

  /** Their pending requests fail, for a passing reason. */
  drop(isUnwanted: (address: Address) => boolean): void {
    for (const connection of this.#open.values())
      if (!connection.lost && isUnwanted(connection.address)) connection.destroy();
  }

  close(): void {
    this.closed = true;
    this.drop(() => true);
  }
}
