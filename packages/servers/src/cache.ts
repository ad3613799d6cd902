import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, rename, rm } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import lockfile from 'proper-lockfile';

const PARTIAL = '.partial-';

export function progress(message: string): void {
  process.stderr.write(`meterline: ${message}\n`);
}

function cacheRoot(): string {
  const { METERLINE_CACHE_DIR, XDG_CACHE_HOME } = process.env;
  return resolve(METERLINE_CACHE_DIR || join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'meterline'));
}

/** Waits for the lock. A holder that was killed stops renewing it, and it is taken over. */
async function lock(path: string): Promise<() => Promise<void>> {
  const options = { realpath: false, stale: 30_000, onCompromised: () => undefined };
  if (await lockfile.check(path, options)) progress('waiting for a download by another process');
  return lockfile.lock(path, { ...options, retries: { retries: 3600, factor: 1, minTimeout: 500 } });
}

/** Removes what failed or interrupted fetches left. */
async function removePartials(root: string): Promise<void> {
  for (const name of await readdir(root)) {
    if (name.includes(PARTIAL)) await rm(join(root, name), { recursive: true, force: true }).catch(() => undefined);
  }
}

/**
 * The cache's directory `name`, made by `fill` on first use. It appears by rename, so it is whole or absent.
 * Entries of one `source` are fetched one at a time, because Maven's local repository has no locking of its own.
 */
export async function cached(source: string, name: string, fill: (dir: string) => Promise<void>): Promise<string> {
  const root = join(cacheRoot(), source);
  const target = join(root, name);
  if (existsSync(target)) return target;
  await mkdir(root, { recursive: true });
  const release = await lock(root);
  try {
    if (!existsSync(target)) {
      const partial = await mkdtemp(`${target}${PARTIAL}`);
      await fill(partial);
      await rename(partial, target);
    }
    return target;
  } finally {
    await removePartials(root);
    await release().catch(() => undefined);
  }
}
