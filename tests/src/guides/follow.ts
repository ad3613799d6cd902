import { execFileSync, spawn } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { freePort } from '@meterline/servers';
import { tempFolder } from '@meterline/testing';
import { onTestFinished } from 'vitest';
import { eventually, type Environment } from '../support/index.ts';
import { readGuide } from './guide.ts';

const CHECKOUT = fileURLToPath(new URL('../../../', import.meta.url));
const DONE = 'The guide has been followed.';

// A reader waits for the services before asking them something. The package is installed already.
const PRELUDE = `set -eo pipefail
curl() { command curl --fail --retry 120 --retry-delay 1 --retry-connrefused "$@"; }
npm() { [ "$1" = install ] || command npm "$@"; }
meterline() {
  if [ "$1" = status ]; then for _ in $(seq 60); do command meterline status >/dev/null && break; sleep 1; done; fi
  command meterline "$@"
}
`;

export interface Followed {
  folder: string;
  /** The port that stands for each of the guide's. */
  ports: Record<string, number>;
  /** All that its commands have printed so far. */
  output(): string;
}

/** What `npm init` makes, with the built package and nothing else of this repository. */
function newProject(): string {
  const folder = tempFolder();
  execFileSync('npm', ['init', '--yes'], { cwd: folder });
  mkdirSync(join(folder, 'node_modules/.bin'), { recursive: true });
  symlinkSync(CHECKOUT, join(folder, 'node_modules/meterline'));
  symlinkSync('../meterline/bin/meterline.js', join(folder, 'node_modules/.bin/meterline'));
  return folder;
}

/** The only change to a guide's text: the test's own servers and free ports stand for the usual ones. */
async function withOwnAddresses(script: string, env: Environment) {
  const ports: Followed['ports'] = {};
  for (const port of ['8080', ...(script.match(/\b808\d\b/g) ?? [])]) ports[port] ??= await freePort();
  const text = script
    .replace(/\b808\d\b/g, (port) => String(ports[port]))
    .replace(/(localhost|127\.0\.0\.1):9092/g, () => String(env.METERLINE_KAFKA_BROKERS))
    .replace(/redis:\/\/(localhost|127\.0\.0\.1)(:6379)?/g, () => String(env.METERLINE_REDIS_URL));
  return { text, ports };
}

/** Runs a guide's commands in a new project, and fails if one does. What they leave running ends with the test. */
export async function follow(page: string, section: string | undefined, env: Environment): Promise<Followed> {
  const folder = newProject();
  const { text, ports } = await withOwnAddresses(readGuide(page, section), env);
  const PATH = [join(folder, 'node_modules/.bin'), process.env.PATH].join(delimiter);
  const shell = spawn('bash', ['-c', `${PRELUDE}${text}\necho '${DONE}'\nwait`], {
    cwd: folder,
    env: { ...env, PATH, METERLINE_PORT: String(ports[8080]) },
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let output = '';
  for (const stream of [shell.stdout, shell.stderr]) stream.on('data', (chunk) => (output += String(chunk)));
  onTestFinished(({ task }) => {
    if (task.result?.state === 'fail') console.error(output);
    try {
      process.kill(-Number(shell.pid), 'SIGKILL');
    } catch {
      // It left nothing running.
    }
  });
  await eventually(`${page} to be followed`, () => {
    if (shell.exitCode) throw new Error(`a command of ${page} failed:\n${output}`);
    return output.includes(DONE);
  });
  return { folder, ports, output: () => output };
}
