import { formatAddress } from './connection.ts';
import { createErrorFromCode, type Address, type Metadata } from './kafkajs.ts';

export const UNKNOWN_TOPIC_OR_PARTITION = 3;

export interface Leadership {
  /** Undefined while the partition has no leader. */
  leader: Address | undefined;
  /** Rises with every change of leader. */
  epoch: number;
  replicaCount: number;
}

/** A topic's partitions, in order. */
export type Layout = Leadership[];

export interface Report {
  /** The address of the broker that answered. */
  from: string;
  metadata: Metadata;
}

const lists = ({ metadata }: Report, key: string) => metadata.brokers.some((one) => formatAddress(one) === key);

function layoutIn({ metadata }: Report, topic: string): Layout {
  const layout: Layout = [];
  for (const one of metadata.topicMetadata.find((found) => found.topic === topic)?.partitionMetadata ?? []) {
    const leader = metadata.brokers.find(({ nodeId }) => nodeId === one.leader);
    layout[one.partitionId] = { leader, epoch: one.leaderEpoch, replicaCount: one.replicas.length };
  }
  return layout;
}

/** What several brokers say of the cluster, where some may be behind. */
export class Reports {
  readonly #reports: readonly Report[];
  readonly #layouts = new Map<string, Layout | undefined>();

  constructor(reports: readonly Report[]) {
    this.#reports = reports;
  }

  /** Every broker that any report lists. */
  get brokers(): Address[] {
    const all = this.#reports.flatMap(({ metadata }) => metadata.brokers);
    return [...new Map(all.map((address) => [formatAddress(address), address])).values()];
  }

  /** Where to send changes of topics, unless the broker that is named for it is gone. */
  get controller(): Address | undefined {
    const named = this.#reports.map(({ metadata }) => metadata.brokers.find((b) => b.nodeId === metadata.controllerId));
    return named.find((address) => address && !this.isGone(address));
  }

  /** Whether most of the other brokers leave this one out: the controllers have given up on it. */
  isGone(address: Address): boolean {
    const key = formatAddress(address);
    const others = this.#reports.filter(({ from }) => from !== key);
    return 2 * others.filter((report) => !lists(report, key)).length > others.length;
  }

  /** Each partition as the report with the highest epoch has it. Undefined when there is no such topic. */
  layout(topic: string): Layout | undefined {
    if (!this.#layouts.has(topic)) this.#layouts.set(topic, this.#merge(topic));
    return this.#layouts.get(topic);
  }

  /** Whether this leadership is the latest, and rests on more than the word of a leader that has other brokers. */
  confirms(topic: string, partition: number, { leader, epoch }: Leadership): boolean {
    if (!leader || this.layout(topic)?.[partition]?.epoch !== epoch) return false;
    const agrees = (report: Report) => layoutIn(report, topic)[partition]?.epoch === epoch;
    const key = formatAddress(leader);
    return this.brokers.length === 1 || this.#reports.some((report) => report.from !== key && agrees(report));
  }

  #merge(topic: string): Layout | undefined {
    const merged: Layout = [];
    for (const report of this.#reports) {
      layoutIn(report, topic).forEach((one, partition) => {
        const best = merged[partition];
        if (!best || one.epoch > best.epoch || (one.epoch === best.epoch && !best.leader)) merged[partition] = one;
      });
    }
    if (merged.length > 0) return merged;
    const refusal = this.#reports
      .flatMap(({ metadata }) => metadata.topicMetadata)
      .find((one) => one.topic === topic && ![0, UNKNOWN_TOPIC_OR_PARTITION].includes(one.topicErrorCode));
    if (refusal) throw createErrorFromCode(refusal.topicErrorCode);
    return undefined;
  }
}
