/** Remembers the results of a pure function of text. When it holds `limit` of them, it forgets them all. */
export function memoize<T>(compute: (text: string) => T, limit = 10_000): (text: string) => T {
  const known = new Map<string, T>();
  return (text) => {
    let result = known.get(text);
    if (result === undefined) {
      if (known.size >= limit) known.clear();
      known.set(text, (result = compute(text)));
    }
    return result;
  };
}
