import { cpSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { root } from '../project.js';
import { run } from './processes.js';

/** The two ways to get the package. Each takes an empty folder, and gives what to pass to `npm install`. */
export const FORMS = {
  async tarball(dir) {
    const output = await run('npm', ['pack', '--pack-destination', dir], { cwd: root });
    return join(dir, output.trim().split('\n').at(-1));
  },

  /** A repository of the working tree, so that changes not yet committed are checked too. */
  async git(dir) {
    const listed = await run('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], { cwd: root });
    for (const file of listed.split('\0')) {
      if (file && existsSync(join(root, file))) cpSync(join(root, file), join(dir, file));
    }
    const author = ['-c', 'user.name=check', '-c', 'user.email=check@example.com', '-c', 'commit.gpgsign=false'];
    for (const args of [['init'], ['add', '--all'], [...author, 'commit', '--no-verify', '-m', 'Snapshot']]) {
      await run('git', args, { cwd: dir });
    }
    return `git+${pathToFileURL(dir)}`;
  },
};

/** Makes a project in `dir` that depends on the package alone, with the files that the checks use. */
export async function install(form, dir) {
  const [source, project] = [join(dir, 'source'), join(dir, 'project')];
  for (const folder of [source, project]) mkdirSync(folder, { recursive: true });
  writeFileSync(join(project, 'package.json'), JSON.stringify({ private: true, type: 'module' }));
  await run('npm', ['install', '--no-audit', '--no-fund', await FORMS[form](source)], { cwd: project });
  cpSync(join(root, 'examples'), join(project, 'examples'), { recursive: true });
  cpSync(join(root, 'scripts/package-check/user'), project, { recursive: true });
  return project;
}
