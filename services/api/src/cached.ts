const FRESH_MS = 1000;
/** A slow load is kept this many times its own duration, so that reloading takes a bounded share of the process. */
const FRESH_LOADS = 10;
const SLOW_MS = 250;

/** Shares one load among callers and keeps its result briefly. A slow one is renewed while the last is still served. */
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
    loading.catch(() => undefined); // A caller that finds nothing recent enough is told.
    return known.value;
  };
}

/** One `cached` load for each argument, of which the `most` that were last asked for are kept. */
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
