import type { CheckpointHealth } from '@meterline/contracts/responses';
import {
  dropOldCheckpoints,
  listCheckpoints,
  readCheckpointHealth,
  requestCheckpoints,
  type Deployment,
} from '@meterline/deployment';
import { FORMAT } from '@meterline/store';

const CHECK_AT_LEAST_EVERY_MS = 30_000;
/** One that was not finished, as when a worker died meanwhile, is asked for again after this long at most. */
const RETRY_WITHIN_MS = 900_000;
/** Of the retention of usage, so that a short one needs no setting. */
const DUE_AT_SHARE = 0.25;

/** Asks for the checkpoints of the shards that this worker owns, and drops the old ones. */
export class CheckpointSchedule {
  /** When this process last asked, by shard. */
  private readonly askedAtMs = new Map<number, number>();

  constructor(private readonly deployment: Deployment) {}

  get checkEveryMs(): number {
    return Math.min(this.deployment.settings.checkpointSeconds * 500, CHECK_AT_LEAST_EVERY_MS);
  }

  async check(shards: number[]): Promise<void> {
    if (shards.length === 0) return;
    for (const health of await readCheckpointHealth(this.deployment, shards)) {
      if (await this.isDue(health))
        this.askedAtMs.set(health.shard, await requestCheckpoints(this.deployment, [health.shard]));
    }
    for (const shard of shards) await dropOldCheckpoints(this.deployment, shard);
  }

  private async isDue({ shard, takenAt, uncoveredSeconds, retentionUsed }: CheckpointHealth): Promise<boolean> {
    const { deployment } = this;
    const everySeconds = deployment.settings.checkpointSeconds;
    const windowing = await deployment.store('windowing', shard).status();
    const { markedAtMs = 0, upgradedFrom } = windowing.figures;
    // State of an earlier format does not follow from the log by this version's rules, so only a new checkpoint has it.
    const lacksOwn = upgradedFrom && (await listCheckpoints(deployment, shard)).at(-1)?.format !== FORMAT;
    const isWanted = uncoveredSeconds >= everySeconds || retentionUsed >= DUE_AT_SHARE || lacksOwn;
    if (!isWanted || windowing.position === undefined) return false;
    const askedAtMs = Math.max(markedAtMs, this.askedAtMs.get(shard) ?? 0);
    if (takenAt !== null && Date.parse(takenAt) >= askedAtMs) return true;
    if (Date.now() - askedAtMs < Math.min(everySeconds * 1000, RETRY_WITHIN_MS)) return false;
    // While month-close has not reached the last marker, another would only add a half that is of no use.
    return ((await deployment.store('month-close', shard).status()).figures.markedAtMs ?? 0) >= markedAtMs;
  }
}
