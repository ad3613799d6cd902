import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { root } from '../project.js';
import { run, start, userEnv } from './processes.js';

const LISTENING = /"url":"(http[^"]+)".*"listening"/;

/** Runs what is installed in a project. */
export function toolsOf(cwd, settings = {}) {
  const options = { cwd, env: { ...userEnv, METERLINE_PORT: '0', ...settings } };
  const bin = join(cwd, 'node_modules/.bin/meterline');
  const node = (...args) => run(process.execPath, args, options);
  return {
    node,
    meterline: (...args) => run(bin, args, options),
    service: (...args) => start(bin, args, options),
    /** Calls a function of user/libraries.ts. */
    library: async (name) =>
      JSON.parse(
        await node('-e', `import('./libraries.js').then((l) => l.${name}()).then(JSON.stringify).then(console.log)`),
      ),
  };
}

async function bill(project) {
  const output = await toolsOf(project).meterline('bill', '--config', 'billing.json', '--format', 'json', 'usage.csv');
  assert.equal(JSON.parse(output).data.total, '10.00');
}

/** It needs the fonts beside the bundle. */
async function pdf(project) {
  const output = await toolsOf(project).meterline(
    'export',
    'pdf',
    '--output',
    'pdf',
    '--config',
    'billing.json',
    'usage.csv',
  );
  assert.match(readFileSync(resolve(project, output.split('\n')[0]), 'latin1'), /^%PDF/);
}

async function types(project) {
  const { node, library } = toolsOf(project);
  const strict = { strict: true, exactOptionalPropertyTypes: true, skipLibCheck: false, types: [], lib: ['es2022'] };
  for (const [module, moduleResolution] of [
    ['esnext', 'bundler'],
    ['nodenext', 'nodenext'],
  ]) {
    const compilerOptions = { ...strict, target: 'es2022', module, moduleResolution };
    writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['libraries.ts'] }));
    await node(join(root, 'node_modules/typescript/bin/tsc'));
  }
  assert.deepEqual(await library('engine'), { totals: ['2.50'], refused: [['skuz']] });
}

function files(project) {
  const load = createRequire(join(project, 'package.json'));
  assert.ok(load('meterline/schemas/config.schema.json').properties.skus);
  const licenses = readFileSync(join(project, 'node_modules/meterline/dist/THIRD-PARTY-LICENSES.txt'), 'utf8');
  for (const name of ['kafkajs', 'ioredis', 'decimal.js'])
    assert.ok(licenses.includes(`\n${name} `), `${name} has no licence`);
}

async function consolePage(url) {
  const page = await fetch(url);
  const html = await page.text();
  assert.equal(page.status, 200);
  assert.match(page.headers.get('content-type'), /^text\/html/);
  const assets = [...html.matchAll(/<(?:script|link)\b[^>]*\b(?:src|href)="(?!data:)([^"]+)"/g)].map(
    ([, path]) => path,
  );
  assert.match(html, /<script/);
  for (const path of assets) {
    const address = new URL(path, page.url);
    assert.equal(address.origin, new URL(url).origin);
    const asset = await fetch(address);
    assert.equal(asset.status, 200, path);
    assert.doesNotMatch(asset.headers.get('content-type'), /html/, path);
    assert.notEqual(await asset.text(), '', path);
  }
}

/** The workers need the Lua scripts and the patched kafkajs to get this far. */
async function pipeline(project, servers) {
  const { meterline, service, library } = toolsOf(project, {
    ...servers,
    METERLINE_NAMESPACE: `package-${randomBytes(4).toString('hex')}`,
    METERLINE_SECRET: randomBytes(32).toString('hex'),
    METERLINE_CLOCK: 'manual',
  });
  await meterline('init', '--shards', '1');
  const services = [service('worker', 'windowing'), service('worker', 'month-close'), service('api')];
  async function invoice() {
    await meterline('apply', 'billing.json');
    await meterline('send', 'usage.csv');
    assert.equal(await library('produce'), 0);
    await meterline('tick', '--to', '2026-04-01T01:00:00Z');
    return library('consume');
  }
  assert.equal(await Promise.race([invoice(), ...services.map((one) => one.ended())]), '12.50');
  await consolePage((await services[2].says(LISTENING))[1]);
  await Promise.all(services.map((one) => one.stop()));
}

async function dev(project, servers) {
  const demo = toolsOf(project, servers).service('dev');
  await consolePage((await demo.says(/The dashboard is at (\S+)\n/))[1]);
  await demo.stop();
}

export const CHECKS = {
  'bill runs': bill,
  'an invoice is written as PDF': pdf,
  'the libraries have types under nodenext and bundler, and the engine bills': types,
  'schemas and licences are included': files,
  'the SDK, the commands and the workers give an invoice, and the console is served': pipeline,
  'dev serves the console, and stops cleanly': dev,
};
