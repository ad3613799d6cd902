import { wholeNumber } from '@meterline/deployment/client';

/** The ids of the events that were handled. A call that fails is tried again. */
export interface SeenIds {
  has(id: string): boolean | PromiseLike<boolean>;
  /** Called after the event's handler has succeeded. A promise that it returns is awaited. */
  add(id: string): unknown;
}

/** Remembers the latest `capacity` ids, until the process ends. */
export function memorySeenIds(capacity = 100_000): SeenIds {
  wholeNumber('capacity', capacity, 1, 10_000_000);
  const ids = new Set<string>();
  // A Set's iterator is live, so it always stands at the oldest id.
  const oldest = ids.values();
  return {
    has: (id) => ids.has(id),
    add(id) {
      if (ids.add(id).size > capacity) ids.delete(oldest.next().value as string);
    },
  };
}
