const SEED = 0x9747b28c;
const MIX = 0x5bd1e995;

export function murmur2(bytes: Buffer): number {
  const tailBytes = bytes.length & 3;
  const tailStart = bytes.length - tailBytes;
  let hash = SEED ^ bytes.length;
  for (let at = 0; at < tailStart; at += 4) {
    const word = Math.imul(bytes.readInt32LE(at), MIX);
    hash = Math.imul(hash, MIX) ^ Math.imul(word ^ (word >>> 24), MIX);
  }
  if (tailBytes > 0) hash = Math.imul(hash ^ bytes.readUIntLE(tailStart, tailBytes), MIX);
  hash = Math.imul(hash ^ (hash >>> 13), MIX);
  return hash ^ (hash >>> 15);
}

/** The partition, out of `count`, that Kafka's Java client picks for this key. */
export function homePartition(account: string | Buffer, count: number): number {
  return (murmur2(typeof account === 'string' ? Buffer.from(account) : account) & 0x7fffffff) % count;
}
