/**
 * Shares `count` partitions evenly among the members, given what each holds now. As few as possible change hands,
 * because a new owner has to load a partition's state.
 */
export function assignPartitions(held: ReadonlyMap<string, readonly number[]>, count: number): Map<string, number[]> {
  const free = new Set(Array.from({ length: count }, (_, partition) => partition));
  const shares = [...held]
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([memberId, current], rank) => {
      const quota = Math.floor(count / held.size) + (rank < count % held.size ? 1 : 0);
      const kept = current.filter((partition) => free.has(partition)).slice(0, quota);
      for (const partition of kept) free.delete(partition);
      return { memberId, quota, kept };
    });
  const spare = [...free];
  return new Map(
    shares.map(({ memberId, quota, kept }) => [
      memberId,
      [...kept, ...spare.splice(0, quota - kept.length)].sort((a, b) => a - b),
    ]),
  );
}
