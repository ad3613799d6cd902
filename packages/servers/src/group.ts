import { setTimeout as sleep } from 'node:timers/promises';

interface Stoppable {
  stop(): Promise<unknown>;
}

/** Starts one more server of the group. */
type Add = <T extends Stoppable>(starting: Promise<T>) => Promise<T>;

/** Starts several servers as one: if any step fails, those that did start are stopped. */
export async function startGroup<T>(start: (add: Add) => Promise<T>): Promise<T & { stop(): Promise<void> }> {
  const members: Promise<Stoppable | undefined>[] = [];
  const stop = async () => {
    await Promise.all(members.splice(0).map(async (member) => (await member)?.stop()));
  };
  const add: Add = (starting) => {
    members.push(starting.catch(() => undefined));
    return starting;
  };
  try {
    return { ...(await start(add)), stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

export async function waitUntil(what: string, holds: () => Promise<boolean>): Promise<void> {
  const deadline = Date.now() + 60_000;
  while (!(await holds())) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${what}`);
    await sleep(100);
  }
}
