import { mkdir, readdir, readFile, rm } from 'node:fs/promises';
import { delimiter, join } from 'node:path';
import { cached, progress } from './cache.ts';
import { requireTool, run, which } from './run.ts';

const INSTALL_REDIS = "Without it, redis-server cannot be fetched: install Redis with your system's package manager.";

/** Options that keep apt's lists in `dir`, so that it needs no root and no earlier `apt-get update`. */
async function privateApt(dir: string): Promise<string[]> {
  await mkdir(join(dir, 'lists', 'partial'), { recursive: true });
  await mkdir(join(dir, 'cache', 'archives', 'partial'), { recursive: true });
  const options = [`Dir::State::Lists=${dir}/lists`, `Dir::Cache=${dir}/cache`, 'Debug::NoLocking=1'];
  return ['--quiet', ...[...options, 'Acquire::Languages=none'].flatMap((option) => ['-o', option])];
}

async function unpackRedis(target: string): Promise<void> {
  const apt = requireTool('apt-get', INSTALL_REDIS);
  const dpkg = requireTool('dpkg', INSTALL_REDIS);
  progress('redis-server is not on PATH: fetching its Debian packages (first use only)');
  const work = join(target, 'apt');
  const options = await privateApt(work);
  // One unreachable third-party source fails the update, though the lists that matter have arrived.
  const update = await run(apt, [...options, 'update']).catch((error: Error) => error.message);
  const plan = await run(apt, [...options, '--simulate', '--no-install-recommends', 'install', 'redis-tools']).catch(
    (error: Error) => Promise.reject(new Error(`${error.message}\nThe update before it said:\n${update}`)),
  );
  const missing = [...plan.matchAll(/^Inst (lib\S+)/gm)].flatMap((match) => match[1] ?? []);
  await run(apt, [...options, 'download', 'redis-server', 'redis-tools', ...missing], work);
  for (const file of await readdir(work)) {
    if (file.endsWith('.deb')) await run(dpkg, ['-x', join(work, file), target]);
  }
  await rm(work, { recursive: true });
  progress('fetched');
}

/** Binaries fit one release of one distribution, and a home directory can outlive that. */
async function systemName(): Promise<string> {
  const release = await readFile('/etc/os-release', 'utf8').catch(() => '');
  const names = [...release.matchAll(/^(?:ID|VERSION_ID)="?([\w.]+)/gm)].map((match) => match[1]);
  return [...names, process.arch].join('-');
}

/** redis-server from PATH, or else from Debian's packages, unpacked in the cache. */
export async function findRedis(): Promise<{ command: string; env?: Record<string, string> }> {
  const installed = which('redis-server');
  if (installed) return { command: installed };
  const root = await cached('apt', `redis-${await systemName()}`, unpackRedis);
  const libraries = (await readdir(root, { recursive: true }))
    .filter((path) => /^(usr\/)?lib\/[^/]+-linux-[^/]+$/.test(path))
    .map((path) => join(root, path));
  const env = libraries.length > 0 ? { LD_LIBRARY_PATH: libraries.join(delimiter) } : undefined;
  return { command: join(root, 'usr', 'bin', 'redis-server'), env };
}
