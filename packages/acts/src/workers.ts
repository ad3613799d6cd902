// Waits for the workers to read what was just written.
import { setTimeout as sleep } from 'node:timers/promises';
import { ROLES, inputOf, type Deployment } from '@meterline/deployment';

export const WORKERS_BEHIND = 'the workers are behind: Kafka has this, and they will take it when they catch up';

const POLL_MS = 25;
/** A worker commits every few seconds even when it is idle. */
const ABSENT_AFTER_MS = 30_000;

/** Asks until there is an answer, or `deadlineMs` has passed by `performance.now`. */
export async function pollUntil<T>(deadlineMs: number, ask: () => Promise<T | undefined>): Promise<T | undefined> {
  for (let pauseMs = POLL_MS; ; pauseMs = Math.min(2 * pauseMs, 10 * POLL_MS)) {
    const [answer, leftMs] = [await ask(), deadlineMs - performance.now()];
    if (answer !== undefined || leftMs <= 0) return answer;
    await sleep(Math.min(pauseMs, leftMs));
  }
}

/** Whether both of a shard's workers got through what its log holds now. It does not wait for one that is not running. */
export async function awaitShard(deployment: Deployment, shard: number, deadlineMs: number): Promise<boolean> {
  for (const role of ROLES) {
    const end = await deployment.kafka.endOffset(inputOf(deployment, role), shard);
    const hasRead = await pollUntil(deadlineMs, async () => {
      const { published, alarm, seenAtMs = 0 } = await deployment.store(role, shard).status();
      if (published >= end) return true;
      return alarm !== undefined || Date.now() - seenAtMs > ABSENT_AFTER_MS ? false : undefined;
    });
    if (!hasRead) return false;
  }
  return true;
}
