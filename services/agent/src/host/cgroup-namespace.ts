// /proc/PID/cgroup gives a path from the root of the reader's cgroup namespace, such as `/../../tenants/acme`. That is
// not where the mounted tree begins if the agent is in a container, or is given a part of the tree. One process whose
// place is known in both ways is enough to translate between them.
import { readdirSync, readlinkSync } from 'node:fs';
import { join, posix } from 'node:path';
import { readText, unlessGone } from './reading.ts';

/** One mounted tree of cgroups. */
export interface Hierarchy {
  root: string;
  /** Captures its path in the text of a /proc/PID/cgroup. */
  membership: RegExp;
}

/** From a path in /proc to the one below the root of the tree, which starts with `..` if it is outside. */
export type Translation = (seen: string) => string;

/** Stands for the cgroups above the namespace's root, whose names are hidden. */
const HIDDEN = '/\n'.repeat(64);

function* members(root: string, path = ''): Generator<{ pid: number; path: string }> {
  // A process of another pid namespace is listed as 0.
  for (const pid of readText(join(root, path, 'cgroup.procs'))?.match(/^[1-9]\d*$/gm) ?? []) {
    yield { pid: Number(pid), path };
  }
  for (const entry of unlessGone(() => readdirSync(join(root, path), { withFileTypes: true })) ?? []) {
    if (entry.isDirectory()) yield* members(root, join(path, entry.name));
  }
}

function translation(landmark: { seen: string; path: string }): Translation {
  return (seen) => {
    const path = posix.join(landmark.path, posix.relative(HIDDEN + landmark.seen, HIDDEN + seen));
    return path === '.' ? '' : path;
  };
}

/** Undefined while the tree shows no process that the agent can identify. */
export function findTranslation({ root, membership }: Hierarchy, procRoot: string): Translation | undefined {
  const seenOf = (pid: number | 'self') => membership.exec(readText(`${procRoot}/${pid}/cgroup`) ?? '')?.[1];
  const all = [...members(root)];
  const [own, ownSeen] = [all.find(({ pid }) => pid === process.pid), seenOf('self')];
  if (own && ownSeen) return translation({ seen: ownSeen, path: own.path });
  // cgroup.procs has the pids of the agent's own namespace, which need not be those of `procRoot`.
  if (unlessGone(() => readlinkSync(`${procRoot}/self`)) !== String(process.pid)) return undefined;
  for (const { pid, path } of all) {
    const seen = seenOf(pid);
    if (seen?.endsWith(path)) return translation({ seen, path });
  }
  return undefined;
}
