export interface Beat {
  /** Waits for a call in progress, and makes a last one if a second has ended since. */
  stop(): Promise<void>;
}

export const nowSeconds = () => Math.floor(Date.now() / 1000);

export const dateAt = (seconds: number) => new Date(seconds * 1000);

/**
 * Calls `onSecond` as each second of the wall clock begins, with that second. Calls never overlap and their seconds
 * only rise: those that pass during a call or a pause are skipped, and a clock set back is waited out.
 */
export function everySecond(
  onSecond: (second: number) => void | Promise<void>,
  onError: (error: unknown) => void,
): Beat {
  let last = nowSeconds();
  let stopped = false;
  let wake: () => void;

  async function beat(): Promise<void> {
    const second = nowSeconds();
    if (second <= last) return;
    last = second;
    try {
      await onSecond(second);
    } catch (error) {
      onError(error);
    }
  }

  async function run(): Promise<void> {
    while (!stopped) {
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, nowSeconds() > last ? 0 : 1000 - (Date.now() % 1000));
        wake = () => resolve(clearTimeout(timer));
      });
      if (!stopped) await beat();
    }
    await beat();
  }

  const running = run();
  return {
    stop() {
      stopped = true;
      wake();
      return running;
    },
  };
}
