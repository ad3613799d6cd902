import { rebuilding } from '../contenders/meterline.ts';
import type { Lab } from '../harness/lab.ts';
import { secondsOf, until } from '../harness/timing.ts';
import type { Topic } from '../harness/topic.ts';
import { eventsDone, published, startWorkers, statusesOf } from '../harness/workers.ts';
import type { Figures } from '../results.ts';

/** From SIGKILL of the only windowing worker until its replacement has committed on every partition. Both have `name`, if given. */
export function measureRecovery(lab: Lab, topic: Topic, name?: string): Promise<Figures> {
  const { stack, answer } = topic;
  const env = { METERLINE_WORKER_NAME: name };
  const statuses = () => statusesOf(stack, 'windowing');
  return rebuilding(lab, topic, async () => {
    const [worker] = await startWorkers(stack, 1, env);
    const done = async () => (await statuses()).reduce((sum, status) => sum + eventsDone(status), 0);
    await until('a quarter of the events', async () => (await done()) >= answer.events / 4);
    const seconds = await secondsOf(async () => {
      await worker?.stop('SIGKILL');
      const diedAtMs = Date.now();
      stack.start(['worker', 'windowing'], env);
      await until('recovery', async () => (await statuses()).every(({ seenAtMs = 0 }) => seenAtMs > diedAtMs));
    });
    await published(stack);
    return { seconds, sessionTimeoutSeconds: stack.deployment.settings.sessionTimeoutMs / 1000 };
  });
}
