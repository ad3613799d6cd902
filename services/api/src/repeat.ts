import type { Log } from '@meterline/runtime';

/** Does `work` again and again, with a pause between. A failure is left to the next round. Returns how to stop it. */
export function repeat(pauseMs: number, work: () => Promise<unknown>, log: Log): () => void {
  let timer: NodeJS.Timeout | undefined;
  const round = async () => {
    await (async () => work())().catch((err: unknown) => log.debug({ err }, 'background work failed'));
    timer &&= setTimeout(round, pauseMs).unref();
  };
  timer = setTimeout(round, pauseMs).unref();
  return () => (timer = void clearTimeout(timer));
}
