import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { findTranslation, type Hierarchy, type Translation } from './cgroup-namespace.ts';
import type { AgentConfig, CgroupRule } from './config.ts';
import { numberIn, readText, unlessGone, type Labels, type Owner, type Reading } from './reading.ts';

/** Where one version of cgroups keeps its figures. */
interface Layout {
  cpuRoot: string;
  memoryRoot: string;
  cpu: { file: string; pattern?: RegExp; nanos: bigint };
  memory: { file: string; inactive: RegExp };
  hierarchies: Hierarchy[];
}

const membershipOf = (controller: string) => new RegExp(`^\\d+:(?:[^:\\n]*,)?${controller}(?:,[^:\\n]*)?:(/.*)$`, 'm');

function findLayout(root: string): Layout {
  if (existsSync(join(root, 'cgroup.controllers'))) {
    return {
      cpuRoot: root,
      memoryRoot: root,
      cpu: { file: 'cpu.stat', pattern: /^usage_usec (\d+)/m, nanos: 1000n },
      memory: { file: 'memory.current', inactive: /^inactive_file (\d+)/m },
      hierarchies: [{ root, membership: /^0::(\/.*)$/m }],
    };
  }
  const cpuRoot = ['cpuacct', 'cpu,cpuacct'].map((name) => join(root, name)).find((path) => existsSync(path));
  if (!cpuRoot) throw new Error(`cgroupRoot ${root} has neither cgroup.controllers (cgroups v2) nor cpuacct (v1)`);
  return {
    cpuRoot,
    memoryRoot: join(root, 'memory'),
    cpu: { file: 'cpuacct.usage', nanos: 1n },
    memory: { file: 'memory.usage_in_bytes', inactive: /^total_inactive_file (\d+)/m },
    hierarchies: [
      { root: cpuRoot, membership: membershipOf('cpuacct') },
      { root: join(root, 'memory'), membership: membershipOf('memory') },
    ],
  };
}

interface Match {
  path: string;
  /** What the marks in the rule's path matched. */
  marks: Labels;
}

function matchLevel(root: string, { path, marks }: Match, level: RegExp): Match[] {
  const entries = unlessGone(() => readdirSync(join(root, path), { withFileTypes: true })) ?? [];
  return entries.flatMap((entry) => {
    const found = entry.isDirectory() && level.exec(entry.name);
    return found ? [{ path: join(path, entry.name), marks: { ...marks, ...found.groups } }] : [];
  });
}

function ownerOf(rule: CgroupRule, { path, marks }: Match): Owner {
  const { account = String(rule.account), ...labels } = marks;
  // A resource's second is billed once, so cgroups with other labels cannot share one.
  const resource = rule.resource === undefined ? path : [rule.resource, ...Object.values(labels)].join('/');
  return { account, resource, labels: { ...rule.labels, ...labels } };
}

/** Reads the cgroups that the rules match. Throws if `cgroupRoot` is no cgroup mount. */
export class Cgroups {
  readonly #layout: Layout;
  readonly #rules: readonly CgroupRule[];
  readonly #warn: (message: string) => void;
  readonly #procRoot: string;
  /** One that is not found is looked for again after the next `read`. */
  readonly #translations = new Map<Hierarchy, Translation | undefined>();
  #owners = new Map<string, Owner>();

  constructor({ cgroupRoot, procRoot, cgroups }: AgentConfig, warn: (message: string) => void) {
    this.#layout = findLayout(cgroupRoot);
    this.#procRoot = procRoot;
    this.#rules = cgroups;
    this.#warn = warn;
  }

  read(): Reading[] {
    this.#owners = this.#findOwners();
    for (const [hierarchy, found] of this.#translations) if (!found) this.#translations.delete(hierarchy);
    return [...this.#owners].flatMap(([path, owner]) => this.#readOne(path, owner) ?? []);
  }

  /** Whether a process, given the text of its /proc/PID/cgroup, is or may be in the figures of the last `read`. */
  includes(membership: string): boolean {
    return (
      this.#owners.size > 0 &&
      this.#layout.hierarchies.some((hierarchy) => {
        const seen = hierarchy.membership.exec(membership)?.[1];
        return seen !== undefined && this.#covers(hierarchy, seen);
      })
    );
  }

  #covers(hierarchy: Hierarchy, seen: string): boolean {
    if (!this.#translations.has(hierarchy))
      this.#translations.set(hierarchy, findTranslation(hierarchy, this.#procRoot));
    const path = this.#translations.get(hierarchy)?.(seen);
    if (path !== undefined || !/^\/\.\.(\/|$)/.test(seen))
      return this.#nearestOwner(path ?? seen.slice(1)) !== undefined;
    this.#warn(
      `the processes of cgroup ${seen} may be in a metered cgroup, so no process rule bills them; ` +
        "give the agent the host's whole cgroup tree, or the host's pid namespace",
    );
    return true;
  }

  #findOwners(): Map<string, Owner> {
    const owners = new Map<string, Owner>();
    const roots = new Set([this.#layout.cpuRoot, this.#layout.memoryRoot]);
    for (const rule of this.#rules) {
      for (const root of roots) {
        let matches: Match[] = [{ path: '', marks: {} }];
        for (const level of rule.levels) matches = matches.flatMap((match) => matchLevel(root, match, level));
        for (const match of matches) if (!owners.has(match.path)) owners.set(match.path, ownerOf(rule, match));
      }
    }
    return owners;
  }

  #nearestOwner(path: string): Owner | undefined {
    return path === '' ? undefined : (this.#owners.get(path) ?? this.#ownerAround(path));
  }

  #ownerAround(path: string): Owner | undefined {
    return this.#nearestOwner(path.slice(0, Math.max(0, path.lastIndexOf('/'))));
  }

  #readOne(path: string, owner: Owner): Reading | undefined {
    const { cpuRoot, memoryRoot, cpu, memory } = this.#layout;
    const [cpuDir, memoryDir] = [join(cpuRoot, path), join(memoryRoot, path)];
    const inode = unlessGone(() => statSync(cpuDir).ino);
    const used = numberIn(readText(join(cpuDir, cpu.file)), cpu.pattern);
    const held = numberIn(readText(join(memoryDir, memory.file)));
    // Page cache that the kernel can take back at once is not in use.
    const inactive = numberIn(readText(join(memoryDir, 'memory.stat')), memory.inactive) ?? 0n;
    if (used === undefined && held === undefined) return undefined;
    if (used === undefined || held === undefined) {
      const missing = used === undefined ? cpu.file : memory.file;
      this.#warn(`cgroup ${path} has no ${missing}, so that is not metered; is its controller enabled?`);
    }
    return {
      key: `cgroup ${inode} ${path}`,
      owner,
      cpuNanos: used === undefined ? undefined : used * cpu.nanos,
      memoryBytes: held !== undefined && held > inactive ? held - inactive : 0n,
      includedIn: this.#ownerAround(path),
    };
  }
}
