const FRESH_MS = 1000;
/** A result is kept this many times as long as it took to load, which bounds the share of time spent reloading. */
const FRESH_LOADS = 10;
const SLOW_MS = 250;

/** Shares one load among callers, and keeps its result briefly. While a slow load is repeated, the last result is served. */
export function cached<T>(load: () => Promise<T>, nowMs = () => performance.now()): () => Promise<T> {
  let last: { value: T; atMs: number; tookMs: number } | undefined;
  let loading: Promise<T> | undefined;
  const reload = async () => {
    const startMs = nowMs();
    const value = await load();
    last = { value, atMs: nowMs(), tookMs: nowMs() - startMs };
    return value;
  };
  return async () => {
    const known = last;
    const age = known ? (nowMs() - known.atMs) / Math.max(FRESH_MS, FRESH_LOADS * known.tookMs) : Infinity;
    if (known && age < 1) return known.value;
    loading ??= reload().finally(() => (loading = undefined));
    if (!known || known.tookMs < SLOW_MS || age >= 3) return loading;
    loading.catch(() => undefined); // The failure is reported to the callers that have to wait for this load.
    return known.value;
  };
}

/** Like `cached`, for a load with an argument. It keeps the results of the `most` arguments that were used last. */
export function cachedBy<Argument, T>(
  load: (argument: Argument) => Promise<T>,
  most: number,
): (argument: Argument) => Promise<T> {
  const loads = new Map<string, () => Promise<T>>();
  return (argument) => {
    const key = JSON.stringify(argument);
    const known = loads.get(key) ?? cached(() => load(argument));
    loads.delete(key);
    for (const [oldest] of loads) if (loads.size >= most) loads.delete(oldest);
    loads.set(key, known);
    return known();
  };
}
