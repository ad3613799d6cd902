// Installs the package from a tarball and from a git URL, outside the checkout, and uses it as a user would.
// Name one form, `tarball` or `git`, to check only that.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CHECKS, toolsOf } from './checks.js';
import { FORMS, install } from './install.js';
import { stopAll } from './processes.js';

const forms = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(FORMS);
if (!forms.every((form) => Object.hasOwn(FORMS, form))) throw new Error('The forms are tarball and git');
const dir = mkdtempSync(join(tmpdir(), 'meterline-package-'));
const say = (text) => console.log(`${String(Math.round(process.uptime())).padStart(4)} s  ${text}`);
let servers;

/** The servers that the environment names, or else those that the installed package starts. */
async function findServers(project) {
  const { METERLINE_KAFKA_BROKERS, METERLINE_REDIS_URL } = process.env;
  const named = { METERLINE_KAFKA_BROKERS, METERLINE_REDIS_URL };
  const [line] = await toolsOf(project, named)
    .service('dev', '--servers-only')
    .says(/^\{"kafkaBrokers".*\}$/m);
  const { kafkaBrokers, redisUrl } = JSON.parse(line);
  return { METERLINE_KAFKA_BROKERS: kafkaBrokers, METERLINE_REDIS_URL: redisUrl };
}

async function checkForm(form) {
  let step = 'it installs';
  try {
    const project = await install(form, join(dir, form));
    say(`${form}: ${step}`);
    step = 'dev --servers-only gives servers';
    const settings = await (servers ??= findServers(project));
    for (const [name, check] of Object.entries(CHECKS)) {
      step = name;
      await check(project, settings);
      say(`${form}: ${step}`);
    }
  } catch (error) {
    say(`${form}: FAILED: ${step}`);
    console.error(error);
    process.exitCode = 1;
  }
}

async function finish() {
  for (const { reason } of (await stopAll()).filter(({ status }) => status === 'rejected')) {
    console.error(reason);
    process.exitCode = 1;
  }
  rmSync(dir, { recursive: true, force: true });
  process.exit();
}

for (const signal of ['SIGINT', 'SIGTERM']) {
  process.once(signal, () => {
    process.exitCode = 1;
    void finish();
  });
}
await Promise.all(forms.map(checkForm));
await finish();
