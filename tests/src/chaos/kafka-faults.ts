import { setTimeout as sleep } from 'node:timers/promises';
import type { ClusterBroker } from '@meterline/servers';
import { eventually } from '../support/index.ts';
import { complains, type Line } from './fleet.ts';
import type { Random } from './random.ts';
import { PATIENCE_MS, type Fault, type World } from './world.ts';

/** The partitions of the topics that the workers read, as a broker sees them. */
async function inputs({ stack }: World, witness: ClusterBroker) {
  const { usage, feed } = stack.deployment.topics;
  const { partitions } = await witness.view().catch(() => ({ partitions: [] }));
  return partitions.filter(({ topic }) => topic === usage || topic === feed);
}

/** With a second broker away, no write would be acknowledged. */
async function untilWhole({ kafka }: World): Promise<void> {
  const isWhole = async (broker: ClusterBroker) => {
    const { partitions } = await broker.view();
    return partitions.length > 0 && partitions.every(({ inSync }) => inSync.length === kafka.nodes.length);
  };
  const answers = () => Promise.all(kafka.nodes.map((broker) => isWhole(broker).catch(() => false)));
  await eventually('every replica to be in sync', async () => (await answers()).every(Boolean));
}

/** Clients ask the first listed broker first, so it is picked most often. */
async function pickLeader(world: World, random: Random): Promise<ClusterBroker | undefined> {
  const { nodes } = world.kafka;
  const leaders = (await inputs(world, random.pick(nodes))).map(({ leader }) => leader);
  const candidates = nodes.filter(({ id }) => leaders.includes(id));
  return random.percent(30) ? candidates[0] : random.pick(candidates);
}

interface Harm {
  begin(victim: ClusterBroker): unknown;
  end(victim: ClusterBroker): unknown;
}

/** Keeps a leader away until its partitions have moved, and a worker that was started after that has published. */
const onLeader =
  ({ begin, end }: Harm): Fault =>
  async (world, role, random) => {
    const { kafka, fleet } = world;
    const victim = await pickLeader(world, random);
    if (!victim) return false;
    const witness = random.pick(kafka.nodes.filter((node) => node !== victim));
    await begin(victim);
    try {
      await eventually('the failover', async () => {
        const partitions = await inputs(world, witness);
        return partitions.length > 0 && partitions.every(({ leader }) => leader !== victim.id && leader >= 0);
      });
      const failoverMs = Date.now();
      void fleet.end(random.pick(fleet.living(role)));
      const isNews = ({ msg, worker }: Line) => msg === 'published' && worker.startedMs >= failoverMs;
      if (!(await fleet.next(isNews, 6 * PATIENCE_MS)))
        throw new Error(`nothing is published without broker ${victim.id}`);
      return true;
    } finally {
      await end(victim);
      await untilWhole(world);
    }
  };

const restartAll: Fault = async (world, _role, random) => {
  const { kafka, fleet } = world;
  const noticed = fleet.next(complains(/Kafka/), 3 * PATIENCE_MS);
  await Promise.all(kafka.nodes.map((node) => node.kill()));
  await sleep(random.int(0, 1000));
  await Promise.all(kafka.nodes.map((node) => node.restart()));
  await untilWhole(world);
  return (await noticed) !== undefined;
};

export const KAFKA_FAULTS = {
  'broker-kill': onLeader({ begin: (broker) => broker.kill(), end: (broker) => broker.restart() }),
  'broker-pause': onLeader({ begin: (broker) => broker.pause(), end: (broker) => broker.resume() }),
  'broker-cut': onLeader({ begin: (broker) => broker.cut(), end: (broker) => broker.heal() }),
  'all-brokers-kill': restartAll,
} satisfies Record<string, Fault>;
