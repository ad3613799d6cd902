import { mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempFolder } from '@meterline/testing';
import { expect, test } from 'vitest';
import { readAgentConfig } from './config.ts';
import { Sampler } from './sampler.ts';

const ZERO = Date.parse('2026-01-15T09:30:00Z') / 1000;

/** A host made of files: a cgroup tree and a /proc. */
function fixture(version = 2) {
  const root = tempFolder();
  function write(dir, files) {
    mkdirSync(join(root, dir), { recursive: true });
    for (const [name, text] of Object.entries(files)) writeFileSync(join(root, dir, name), `${text}\n`);
  }
  write('proc', {});
  write(...(version === 2 ? ['cg', { 'cgroup.controllers': 'cpu memory' }] : ['cg/cpuacct', {}]));
  const warnings = [];
  return {
    warnings,
    remove: (path) => rmSync(join(root, path), { recursive: true }),
    cgroup(path, micros, bytes = 0, inactive = 0) {
      const stat = version === 2 ? `inactive_file ${inactive}` : `inactive_file 0\ntotal_inactive_file ${inactive}`;
      if (version === 2) {
        write(`cg/${path}`, { 'cpu.stat': `usage_usec ${micros}`, 'memory.current': bytes, 'memory.stat': stat });
      } else {
        write(`cg/cpuacct/${path}`, { 'cpuacct.usage': `${micros}000` });
        write(`cg/memory/${path}`, { 'memory.usage_in_bytes': bytes, 'memory.stat': stat });
      }
    },
    process(pid, { ticks, started = 5, uid = 1000, kilobytes = 0, command = 'app', cgroup = '' }) {
      write(`proc/${pid}`, {
        stat: `${pid} (a) 1 (b) S 1 1 1 0 -1 0 0 0 0 0 ${ticks - 1} 1 777 777 20 0 1 0 ${started} 0 0`,
        status: `Name:\tapp\nUid:\t${uid}\t0\t0\t0\nVmRSS:\t  ${kilobytes} kB`,
        cmdline: `${command.replaceAll(' ', '\0')}\0`,
        cgroup: version === 2 ? `0::/${cgroup}` : `3:pids:/\n2:cpu,cpuacct:/${cgroup}\n0::/`,
      });
    },
    members(path, ...pids) {
      for (const tree of version === 2 ? ['cg'] : ['cg/cpuacct', 'cg/memory']) {
        write(`${tree}/${path}`, { 'cgroup.procs': pids.join('\n') });
      }
    },
    /** The agent's own process, by its pid in this /proc. */
    self(pid) {
      this.process(pid, { ticks: 1, uid: 0 });
      symlinkSync(String(pid), join(root, 'proc/self'));
    },
    start(rules) {
      const places = { host: 'h', cgroupRoot: join(root, 'cg'), procRoot: join(root, 'proc') };
      const sampler = new Sampler(readAgentConfig({ ...places, memoryUnit: 'B', ...rules }), ZERO, (w) =>
        warnings.push(w),
      );
      const describe = ({ account, resource, sku, quantity, start, end, dimensions }) =>
        `${account} ${resource} ${sku} ${quantity} ${start / 1000 - ZERO}-${end / 1000 - ZERO}` +
        (dimensions ? ` ${new URLSearchParams(dimensions)}` : '');
      return (second) =>
        sampler
          .sample(ZERO + second)
          .map(describe)
          .sort();
    },
  };
}

const tenants = { cgroups: [{ path: '/tenants/{account}/vm-*.scope' }] };
const VM = 'tenants/acme/vm-1.scope';

test.each([1, 2])('cgroups v%i give cores and memory in use, by the account in the path', (version) => {
  const host = fixture(version);
  host.cgroup(VM, 9007199254740993n);
  host.cgroup('tenants/acme/vm-2xscope', 0, 1);
  const sample = host.start({ ...tenants, memoryUnit: 'GiB' });
  host.cgroup(VM, 9007199254740993n + 1_500_001n, 3 * 2 ** 30, 2 ** 29);
  expect(sample(1)).toEqual([`acme h/${VM} cpu 1.500001 0-1`, `acme h/${VM} memory 2.5 0-1`]);
  expect(sample(1)).toEqual([]);
  expect(host.warnings).toEqual([]);
});

test('CPU time that does not divide evenly is carried on', () => {
  const host = fixture();
  host.cgroup(VM, 0);
  const sample = host.start(tenants);
  host.cgroup(VM, 1_000_000);
  expect([...sample(3), ...sample(4), ...sample(5)]).toEqual([
    `acme h/${VM} cpu 0.333333333 0-3`,
    `acme h/${VM} cpu 0.000000001 3-4`,
  ]);
});

test('a counter that is new or reset counts from zero, unless it brings more than the host could have run', () => {
  const host = fixture();
  const sample = host.start(tenants);
  host.cgroup(VM, 700_000);
  expect(sample(1)).toEqual([`acme h/${VM} cpu 0.7 0-1`]);
  host.cgroup(VM, 200_000);
  expect(sample(2)).toEqual([`acme h/${VM} cpu 0.2 1-2`]);
  host.remove(`cg/${VM}`);
  expect(sample(3)).toEqual([]);
  host.cgroup(VM, 10 ** 12);
  expect(sample(4)).toEqual([]);
  host.cgroup(VM, 10 ** 12 + 100_000);
  expect(sample(5)).toEqual([`acme h/${VM} cpu 0.1 4-5`]);
});

test('after a long pause CPU is caught up, and memory is not made up', () => {
  const host = fixture();
  host.cgroup(VM, 0, 100);
  const sample = host.start(tenants);
  host.cgroup(VM, 50_000_000, 100);
  expect(sample(100)).toEqual([`acme h/${VM} cpu 0.5 0-100`, `acme h/${VM} memory 100 99-100`]);
  expect(host.warnings).toEqual([expect.stringMatching(/memory was not read for 100 s/)]);
});

test('a missing memory controller is reported', () => {
  const host = fixture();
  host.cgroup(VM, 0);
  host.remove(`cg/${VM}/memory.current`);
  host.start(tenants);
  expect(host.warnings).toEqual([expect.stringMatching(/has no memory.current/)]);
});

test.each([1, 2])('in v%i, nothing inside a metered cgroup is billed twice', (version) => {
  const host = fixture(version);
  const sample = host.start({
    cgroups: [
      { path: 'all/a/*', account: 'inner', resource: 'pool' },
      { path: 'all', account: 'outer' },
      { path: 'a*', account: 'second' },
    ],
    processes: [{ user: '1000', account: 'user' }],
  });
  host.cgroup('all', 900_000, 1000);
  host.cgroup('all/a/x', 200_000, 100);
  host.cgroup('all/a/y', 300_000, 200);
  host.process(10, { ticks: 20, cgroup: 'all/a/x/deeper' });
  host.process(11, { ticks: 7, cgroup: 'allotment' });
  expect(sample(1)).toEqual([
    'inner h/pool cpu 0.5 0-1',
    'inner h/pool memory 300 0-1',
    'outer h/all cpu 0.4 0-1',
    'outer h/all memory 700 0-1',
    'user h/1000 cpu 0.07 0-1',
  ]);
});

test('labels of the host, the rule and the path become dimensions, and keep pooled cgroups apart', () => {
  const host = fixture();
  const sample = host.start({
    labels: { region: 'eu', tier: 'basic' },
    cgroups: [{ path: '{account}/{project}.slice/*', resource: 'pool', labels: { tier: 'gold' } }],
    processes: [{ user: '1000', account: 'user' }],
  });
  for (const path of ['web.slice/1', 'web.slice/2', 'lab.slice/1']) host.cgroup(`acme/${path}`, 100_000);
  host.process(10, { ticks: 7 });
  expect(sample(1)).toEqual([
    'acme h/pool/lab cpu 0.1 0-1 region=eu&tier=gold&project=lab',
    'acme h/pool/web cpu 0.2 0-1 region=eu&tier=gold&project=web',
    'user h/1000 cpu 0.07 0-1 region=eu&tier=basic',
  ]);
});

const mixed = { cgroups: [{ path: 'pods/{account}' }], processes: [{ user: '1000', account: 'user' }] };

test.each([1, 2])('in v%i, nothing is billed twice from a cgroup namespace of its own', (version) => {
  const host = fixture(version);
  host.self(7);
  host.members('pods/ops/agent', process.pid);
  const sample = host.start(mixed);
  host.cgroup('pods/acme', 200_000);
  host.members('pods/acme/app', 0);
  host.process(10, { ticks: 20, cgroup: '../../acme/app' });
  host.process(11, { ticks: 7, cgroup: '../../../system/pods/acme' });
  expect(sample(1)).toEqual(['acme h/pods/acme cpu 0.2 0-1', 'user h/1000 cpu 0.07 0-1']);
});

test.each(['', '../../'])('nothing is billed twice from a part of the tree, seen as /%spart', (up) => {
  const host = fixture();
  host.self(process.pid);
  const sample = host.start(mixed);
  host.cgroup('pods/acme', 200_000);
  host.members('pods/acme', 10);
  host.process(10, { ticks: 20, cgroup: `${up}part/pods/acme` });
  host.process(11, { ticks: 7, cgroup: `${up}pods/acme` });
  expect(sample(1)).toEqual(['acme h/pods/acme cpu 0.2 0-1', 'user h/1000 cpu 0.07 0-1']);
});

test('a process that cannot be placed in the tree is reported, and not billed again', () => {
  const host = fixture();
  host.self(7);
  const sample = host.start(mixed);
  host.cgroup('pods/acme', 200_000);
  host.members('pods/acme', 0);
  host.process(10, { ticks: 20, cgroup: '../../part/pods/acme' });
  expect(sample(1)).toEqual(['acme h/pods/acme cpu 0.2 0-1']);
  expect(host.warnings.at(-1)).toMatch(/may be in a metered cgroup/);
});

test('processes go to the first rule that matches, as they come, change and go', () => {
  const host = fixture();
  host.process(10, { ticks: 5000, command: 'postgres -D /data' });
  host.process(11, { ticks: 50, uid: 0, command: 'sh' });
  const db = { user: '1000', command: '^postgres -D', account: 'acme', resource: 'db' };
  const sample = host.start({ processes: [db, { user: '1000', account: 'other' }] });
  host.process(10, { ticks: 5010, kilobytes: 2, command: 'postgres -D /data' });
  host.process(11, { ticks: 53, kilobytes: 1, command: 'postgres -D /data' });
  host.process(12, { ticks: 4 });
  host.process(13, { ticks: 9, uid: 7, command: 'postgres -D /data' });
  expect(sample(1)).toEqual(['acme h/db cpu 0.13 0-1', 'acme h/db memory 3072 0-1', 'other h/1000 cpu 0.04 0-1']);
  host.remove('proc/10');
  host.remove('proc/11/status');
  host.process(12, { ticks: 6, started: 900 });
  expect(sample(2)).toEqual(['other h/1000 cpu 0.06 1-2']);
});

test('a folder that is no cgroup mount is refused', () => {
  const host = fixture();
  host.remove('cg/cgroup.controllers');
  expect(() => host.start(tenants)).toThrow(/has neither cgroup.controllers/);
});
