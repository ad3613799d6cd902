import { setFlagsFromString } from 'node:v8';

/**
 * Suits V8's garbage collector to a worker, whose objects mostly die at the next commit. Left alone, V8 sees some of them
 * survive, makes all their like in the old space, and lets that grow to four times what is alive before it collects. And
 * a worker is sized for one core, on which waiting for helper threads costs a small collection more than they save.
 */
export function tuneCollector(): void {
  setFlagsFromString('--no-allocation-site-pretenuring');
  setFlagsFromString('--heap-growing-percent=50');
  setFlagsFromString('--no-parallel-scavenge');
}
