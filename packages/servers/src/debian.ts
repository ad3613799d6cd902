import { mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { cached, progress } from './cache.ts';
import { requireTool, run, which } from './run.ts';

/** For each command: the Debian package that has it, and where it lies in there. */
const TOOLS = {
  'redis-server': { packages: ['redis-server', 'redis-tools'], path: 'usr/bin/redis-server' },
  'redis-cli': { packages: ['redis-tools'], path: 'usr/bin/redis-cli' },
  kcat: { packages: ['kcat'], path: 'usr/bin/kcat' },
  hledger: { packages: ['hledger'], path: 'usr/bin/hledger' },
  promtool: { packages: ['prometheus'], path: 'usr/bin/promtool' },
  chromium: { packages: ['chromium', 'chromium-common', 'fonts-dejavu-core'], path: 'usr/lib/chromium/chromium' },
};

export type Tool = keyof typeof TOOLS;

/** Options that keep apt's lists in `dir`, so that it needs no root and no earlier `apt-get update`. */
async function privateApt(dir: string): Promise<string[]> {
  await mkdir(join(dir, 'lists', 'partial'), { recursive: true });
  await mkdir(join(dir, 'cache', 'archives', 'partial'), { recursive: true });
  const options = [`Dir::State::Lists=${dir}/lists`, `Dir::Cache=${dir}/cache`, 'Debug::NoLocking=1'];
  return ['--quiet', ...[...options, 'Acquire::Languages=none'].flatMap((option) => ['-o', option])];
}

/** A script that runs the tool with the libraries and fonts beside it, wherever the folder is moved. */
async function writeLauncher(tool: Tool, root: string): Promise<void> {
  const libraries = (await readdir(root, { recursive: true }))
    .filter((path) => /^(usr\/)?lib\/[^/]+-linux-[^/]+(\/pulseaudio)?$/.test(path))
    .map((path) => `$root/${path}`);
  const script = [
    '#!/bin/sh',
    'root=$(dirname "$(dirname "$0")")',
    ...(libraries.length > 0 ? [`export LD_LIBRARY_PATH="${libraries.join(':')}"`] : []),
    '[ -e /etc/fonts/fonts.conf ] || export FONTCONFIG_FILE="$root/launcher/fonts.conf"',
    `exec "$root/${TOOLS[tool].path}" "$@"`,
  ];
  await mkdir(join(root, 'launcher'));
  await writeFile(
    join(root, 'launcher', 'fonts.conf'),
    '<fontconfig><dir prefix="relative">../usr/share/fonts</dir></fontconfig>',
  );
  await writeFile(join(root, 'launcher', tool), `${script.join('\n')}\n`, { mode: 0o755 });
}

async function unpack(tool: Tool, target: string): Promise<void> {
  const { packages } = TOOLS[tool];
  const advice = `Without it, ${tool} cannot be fetched: install that with your system's package manager.`;
  const apt = requireTool('apt-get', advice);
  const dpkg = requireTool('dpkg', advice);
  progress(`${tool} is not on PATH: fetching its Debian packages (first use only)`);
  const work = join(target, 'apt');
  const options = await privateApt(work);
  // One unreachable third-party source fails the update, though the lists that matter have arrived.
  const update = await run(apt, [...options, 'update']).catch((error: Error) => error.message);
  const plan = await run(apt, [...options, '--simulate', '--no-install-recommends', 'install', ...packages]).catch(
    (error: Error) => Promise.reject(new Error(`${error.message}\nThe update before it said:\n${update}`)),
  );
  const missing = [...plan.matchAll(/^Inst (lib\S+)/gm)].flatMap((match) => match[1] ?? []);
  await run(apt, [...options, 'download', ...packages, ...missing], work);
  for (const file of await readdir(work)) {
    if (file.endsWith('.deb')) await run(dpkg, ['-x', join(work, file), target]);
  }
  await rm(work, { recursive: true });
  await writeLauncher(tool, target);
  progress('fetched');
}

/** Binaries fit one release of one distribution, and a home directory can outlive that. */
async function systemName(): Promise<string> {
  const release = await readFile('/etc/os-release', 'utf8').catch(() => '');
  const names = [...release.matchAll(/^(?:ID|VERSION_ID)="?([\w.]+)/gm)].map((match) => match[1]);
  return [...names, process.arch].join('-');
}

/** The path of a command: from PATH, or else from Debian's packages, unpacked in the cache without root. */
export async function findTool(tool: Tool): Promise<string> {
  const installed = which(tool);
  if (installed) return installed;
  return join(await cached('apt', `${tool}-${await systemName()}`, (target) => unpack(tool, target)), 'launcher', tool);
}
