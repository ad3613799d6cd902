// The released builds, made from this repository's own history, for the tests of upgrading.
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { cached, progress, run } from '@meterline/servers';

/** The commit of the last release that stored each format. */
const COMMITS = { 1: 'ba67c0f7fae5386f2822c5c13ab5713467bed55f', 2: '00c529394c6ea0843e3769afa724a7b7e34aff08' };
const REPOSITORY = fileURLToPath(new URL('../../..', import.meta.url));

const git = (...args: string[]) => run('git', args, REPOSITORY);

/** The path of its command. It is built once, into the cache. */
export async function buildReleased(format: keyof typeof COMMITS): Promise<string> {
  const commit = COMMITS[format];
  const dir = await cached('releases', commit, async (partial) => {
    progress(`building the released commit ${commit.slice(0, 7)}`);
    // A shallow clone lacks it.
    await git('cat-file', '-e', commit).catch(() => git('fetch', 'origin', commit));
    const archive = join(partial, 'source.tar');
    await git('archive', '--output', archive, commit);
    await run('tar', ['-xf', archive], partial);
    await rm(archive);
    await run('npx', ['--yes', 'pnpm@10', 'install', '--frozen-lockfile', '--prod=false', '--ignore-scripts'], partial);
    await run(process.execPath, ['scripts/bundle.js'], partial);
  });
  return join(dir, 'bin', 'meterline.js');
}
