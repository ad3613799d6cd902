// The released build, made from this repository's own history, for the tests of upgrading.
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { cached, progress, run } from '@meterline/servers';

/** The last commit that stored format 1. */
const COMMIT = 'ba67c0f7fae5386f2822c5c13ab5713467bed55f';
const REPOSITORY = fileURLToPath(new URL('../../..', import.meta.url));

const git = (...args: string[]) => run('git', args, REPOSITORY);

/** The path of its command. It is built once, into the cache. */
export async function buildReleased(): Promise<string> {
  const dir = await cached('releases', COMMIT, async (partial) => {
    progress(`building the released commit ${COMMIT.slice(0, 7)}`);
    // A shallow clone lacks it.
    await git('cat-file', '-e', COMMIT).catch(() => git('fetch', 'origin', COMMIT));
    const archive = join(partial, 'source.tar');
    await git('archive', '--output', archive, COMMIT);
    await run('tar', ['-xf', archive], partial);
    await rm(archive);
    await run('npx', ['--yes', 'pnpm@10', 'install', '--frozen-lockfile', '--prod=false', '--ignore-scripts'], partial);
    await run(process.execPath, ['scripts/bundle.js'], partial);
  });
  return join(dir, 'bin', 'meterline.js');
}
