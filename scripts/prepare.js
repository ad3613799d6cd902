// Builds what a package holds. npm runs `prepare` when it packs or installs from git; pnpm runs `prepack` for both.
// Both also run `prepare` after installing this checkout's own dependencies, which must not build.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { manifest, root } from './project.js';

function isPacking(env) {
  if (!env.npm_config_user_agent?.startsWith('npm/')) return env.npm_lifecycle_event === 'prepack';
  const installsHere =
    ['install', 'ci'].includes(env.npm_command) &&
    env.npm_config_global !== 'true' &&
    resolve(env.npm_config_local_prefix ?? '') === resolve(root);
  return env.npm_lifecycle_event === 'prepare' && !installsHere;
}

/** Output goes to standard error, because `npm pack` prints the tarball's name on standard output. */
const run = (command, args, options) => execFileSync(command, args, { cwd: root, stdio: ['ignore', 2, 2], ...options });

/** npm knows neither the workspace nor its patches, so a fresh clone gets them from pnpm. */
function installWorkspace() {
  const inherited = /^npm_config_(global|prefix|global_prefix|local_prefix|omit|production|dry_run|json|force)$/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name)));
  const args = ['--yes', manifest.packageManager, 'install', '--frozen-lockfile', '--prod=false', '--ignore-scripts'];
  run('npx', args, { env: { ...env, CI: 'true' }, shell: process.platform === 'win32' });
}

if (isPacking(process.env)) {
  if (!existsSync(`${root}node_modules/.pnpm/lock.yaml`)) installWorkspace();
  run(process.execPath, ['scripts/bundle.js']);
  run(process.execPath, ['scripts/declarations.js']);
}
