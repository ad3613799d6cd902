import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { startGroup } from './group.ts';
import { findKafka, formatNode, type KafkaInstall, newKafkaId, nodeLaunch } from './kafka-jvm.ts';
import {
  type Listener,
  listenerList,
  logDir,
  properties,
  protocolMap,
  type Settings,
  writeSettings,
} from './kafka-settings.ts';
import { type BrokerView, viewOf } from './kafka-view.ts';
import { type KafkaOptions, SINGLE_BROKER_SETTINGS } from './kafka.ts';
import { type Link, startLink } from './link.ts';
import { freeAddress, freePort, HOST } from './ports.ts';
import { type ServerProcess, supervise } from './supervise.ts';

export interface ClusterBroker extends ServerProcess {
  /** Its `node.id`: 1, 2 or 3. */
  id: number;
  address: string;
  /** Cuts it off from the controller. Clients and other brokers still reach it, and it goes on believing that it leads. */
  cut(): void;
  heal(): void;
  /** Rejects while it is down or paused. */
  view(): Promise<BrokerView>;
}

export interface KafkaCluster {
  /** Every broker's `host:port`, comma-separated, in the order of `nodes`. */
  brokers: string;
  nodes: ClusterBroker[];
  controller: ServerProcess;
  stop(): Promise<void>;
}

interface Cluster extends KafkaOptions {
  kafka: KafkaInstall;
  clusterId: string;
}

/** One broker's way to the controller. The controller tells its address, so each needs a listener of its own. */
interface Route extends Listener {
  link: Link;
}

const BROKER_IDS = [1, 2, 3];
const CONTROLLER_ID = 100;

const CLUSTER_SETTINGS: Settings = {
  ...SINGLE_BROKER_SETTINGS,
  'offsets.topic.replication.factor': 3,
  'transaction.state.log.replication.factor': 3,
  'transaction.state.log.min.isr': 2,
  'replica.fetch.backoff.ms': 200,
  // Four JVMs share a small machine.
  'metadata.max.idle.interval.ms': 0,
  'num.network.threads': 1,
  'num.io.threads': 2,
  'background.threads': 2,
  'group.coordinator.threads': 1,
};

function startController({ kafka, clusterId, settings }: Cluster, routes: Route[]): Promise<ServerProcess> {
  const advertised = routes.map(({ name, link }) => ({ name, address: link.address }));
  return supervise('Kafka', async (dataDir) => {
    await writeSettings(dataDir, {
      'process.roles': 'controller',
      'node.id': CONTROLLER_ID,
      'controller.quorum.voters': `${CONTROLLER_ID}@${advertised[0]?.address}`,
      'controller.listener.names': routes.map(({ name }) => name).join(),
      listeners: listenerList(routes),
      'advertised.listeners': listenerList(advertised),
      'listener.security.protocol.map': protocolMap(routes),
      ...CLUSTER_SETTINGS,
      ...settings,
    });
    await formatNode(kafka, dataDir, { clusterId });
    return nodeLaunch(kafka, dataDir);
  });
}

async function startBroker(
  { kafka, clusterId, settings, jvm }: Cluster,
  id: number,
  route: Route,
): Promise<ClusterBroker> {
  const own = { name: 'PLAINTEXT', address: await freeAddress() };
  const server = await supervise('Kafka', async (dataDir) => {
    await writeSettings(dataDir, {
      'process.roles': 'broker',
      'node.id': id,
      'controller.quorum.voters': `${CONTROLLER_ID}@${route.link.address}`,
      'controller.listener.names': route.name,
      listeners: listenerList([own]),
      'listener.security.protocol.map': protocolMap([own, route]),
      ...CLUSTER_SETTINGS,
      ...settings,
    });
    // This is all that formatting gives a broker, and it saves starting a JVM.
    const identity = { version: 1, 'cluster.id': clusterId, 'node.id': id, 'directory.id': newKafkaId() };
    await mkdir(logDir(dataDir));
    await writeFile(join(logDir(dataDir), 'meta.properties'), properties(identity));
    return nodeLaunch(kafka, dataDir, jvm);
  });
  const { cut, heal } = route.link;
  return Object.assign(server, { id, address: own.address, cut, heal, view: () => viewOf(own.address) });
}

/** Three brokers and a controller of their own, on loopback. `settings` go to all four. */
export function startKafkaCluster(options: KafkaOptions = {}): Promise<KafkaCluster> {
  return startGroup(async (add) => {
    const cluster = { ...options, kafka: await findKafka(), clusterId: newKafkaId() };
    const routes = await Promise.all(
      BROKER_IDS.map(async (id) => {
        const port = await freePort();
        const link = await add(startLink(port));
        return { id, name: `CONTROLLER${id}`, protocol: 'PLAINTEXT', address: `${HOST}:${port}`, link };
      }),
    );
    const controller = await add(startController(cluster, routes));
    const nodes = await Promise.all(routes.map((route) => add(startBroker(cluster, route.id, route))));
    return { brokers: nodes.map(({ address }) => address).join(), nodes, controller };
  });
}
