import { setTimeout as sleep } from 'node:timers/promises';

import { FORMAT, Halt, type Lease, type Role, type Write } from '@meterline/store';
import type { Deployment } from '../deployment.ts';
import { writeNote, type Half, type Marker } from '../notes.ts';
import type { Checkpoint } from './catalog.ts';
import { readCheckpointData, writeCheckpointData } from './data.ts';

/** A marker that is older is met in a replay or a long backlog, and a later one will do. */
const STALE_AFTER_MS = 3_600_000;
const PUBLISHED_POLL_MS = 100;
const PUBLISHED_WITHIN_MS = 60_000;

export interface Owned {
  partition: number;
  lease: Lease;
  signal: AbortSignal;
}

/** Where a restored worker goes on. */
export interface Resumption {
  position: number;
  /** The document that holds the feed's generation, and the generation to put in it. */
  stream: readonly [key: string, field: string];
  generation: number;
  figures?: Record<string, number>;
}

/** One worker's half of a shard's checkpoints, for as long as it holds a lease. */
export class Checkpointer {
  /** Whether the worker must commit at its next step. */
  needsCommit = false;
  private saving: Promise<void> = Promise.resolve();

  constructor(
    private readonly deployment: Deployment,
    private readonly role: Role,
    private readonly owned: Owned,
  ) {}

  /** Yields `position` for a commit, and then copies that state to Kafka while the work goes on. */
  async *take(marker: Marker, generation: number, position: number): AsyncGenerator<number> {
    const { lease, partition } = this.owned;
    if (Date.now() - marker.sentAtMs > STALE_AFTER_MS) return;
    await this.saving;
    this.needsCommit = true;
    yield position;
    this.needsCommit = false;
    const log = this.deployment.log.child({ partition, marker: marker.offset });
    log.info('checkpoint begun');
    const half = { role: this.role, marker, generation, position, figures: lease.status.figures };
    this.saving = this.save(half, lease.copyState()).then(
      ({ bytes }) => log.info({ bytes }, 'checkpoint written'),
      ({ message }: Error) => log.warn({ reason: message }, 'checkpoint abandoned'),
    );
  }

  /** The latest of these, unless the loading of one was cut short: then only that one will do. */
  choose(checkpoints: readonly Checkpoint[]): Checkpoint | undefined {
    const { restoring } = this.owned.lease.status.figures;
    if (restoring === undefined) return checkpoints.at(-1);
    const begun = checkpoints.find(({ id }) => id === restoring);
    if (!begun) throw new Halt("the checkpoint that was being restored is gone. Delete all of this shard's keys");
    return begun;
  }

  /** Fills an empty partition. Until the last commit it has no position, and the figure `restoring` names the checkpoint. */
  async restore(checkpoint: Checkpoint, { position, stream, generation, figures }: Resumption): Promise<void> {
    const { lease, partition, signal } = this.owned;
    const half = checkpoint[this.role];
    const [key, field] = stream;
    const isStream = (write: Write) => write.key === key && write.field === field;
    let stored = '{}';
    for await (const writes of readCheckpointData(this.deployment, partition, half)) {
      signal.throwIfAborted();
      stored = writes.findLast(isStream)?.value ?? stored;
      await lease.load(
        writes.filter((write) => !isStream(write)),
        { restoring: checkpoint.id },
      );
    }
    const writes = [{ key, field, value: JSON.stringify({ ...(JSON.parse(stored) as object), generation }) }];
    const upgrade = checkpoint.format < FORMAT && { upgradedFrom: checkpoint.format };
    await lease.commit({
      offset: position,
      writes,
      messages: [],
      figures: { ...half.figures, ...upgrade, ...figures },
    });
    this.deployment.log.info({ partition, marker: half.marker.offset, bytes: half.data.bytes }, 'checkpoint restored');
  }

  private async save(half: Omit<Half, 'type' | 'data'>, pages: AsyncIterable<Write[]>): Promise<Half['data']> {
    const { lease, partition, signal } = this.owned;
    const check = async () => {
      signal.throwIfAborted();
      await lease.checkHeld();
    };
    const data = await writeCheckpointData(this.deployment, partition, pages, check);
    // The outbox is not copied, so what it held must be in Kafka first.
    for (let waitedMs = 0; (await lease.store.status()).published < half.position; waitedMs += PUBLISHED_POLL_MS) {
      if (waitedMs >= PUBLISHED_WITHIN_MS) throw new Error('the outputs before it are not published');
      await sleep(PUBLISHED_POLL_MS).then(check);
    }
    await writeNote(this.deployment, partition, { type: 'checkpoint', ...half, data });
    return data;
  }
}
