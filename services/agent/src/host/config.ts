import { execFileSync } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { isDeepStrictEqual } from 'node:util';
import { ConfigError, firstRepeat, quote } from '@meterline/contracts';
import { list, name, named, object, oneOf, problemsOf } from '@meterline/contracts/config-values';
import { parseDocument } from '@meterline/files';
import type { z } from 'zod';
import type { Labels } from './reading.ts';

export const UNIT_BYTES = { B: 1n, MB: 10n ** 6n, MiB: 2n ** 20n, GB: 10n ** 9n, GiB: 2n ** 30n };

/** In a cgroup pattern, `{name}` matches like `*` and gives that label its value. `{account}` names the account. */
const MARK = /\{([A-Za-z_]\w*)\}/g;

export interface CgroupRule {
  /** One for each level of the path, with a named group for each of its marks. */
  levels: RegExp[];
  account: string | undefined;
  resource: string | undefined;
  labels: Labels;
}

export interface ProcessRule {
  uid: number | undefined;
  command: RegExp | undefined;
  account: string;
  resource: string;
  labels: Labels;
}

export interface AgentConfig {
  host: string;
  cgroupRoot: string;
  procRoot: string;
  cpuSku: string;
  memorySku: string;
  memoryUnit: keyof typeof UNIT_BYTES;
  cgroups: CgroupRule[];
  processes: ProcessRule[];
}

const optional = name.optional();
const labels = named(name);

const schema = object({
  host: optional,
  labels,
  cgroupRoot: name.default('/sys/fs/cgroup'),
  procRoot: name.default('/proc'),
  cpuSku: name.default('cpu'),
  memorySku: name.default('memory'),
  memoryUnit: oneOf('B', 'MB', 'MiB', 'GB', 'GiB').default('GiB'),
  cgroups: list(object({ path: name, account: optional, resource: optional, labels })).default([]),
  processes: list(object({ user: optional, command: optional, account: name, resource: optional, labels })).default([]),
});

type Document = z.output<typeof schema>;
type Report = (key: string | undefined, message: string) => undefined;

function levelPattern(level: string): RegExp {
  const wildcards: Record<string, string> = { '*': '.*', '?': '.' };
  const source = level.replace(new RegExp(`${MARK.source}|[^\\w-]`, 'g'), (sign, mark?: string) =>
    mark ? `(?<${mark}>.+)` : (wildcards[sign] ?? `\\${sign}`),
  );
  return new RegExp(`^${source}$`, 's');
}

function cgroupRule({ path, account, resource, labels }: Document['cgroups'][number], report: Report): CgroupRule {
  const levels = path.split('/').filter(Boolean);
  const marks: string[] = path.match(MARK) ?? [];
  const repeated = firstRepeat(marks);
  if (levels.length === 0 || levels.some((level) => level === '.' || level === '..')) {
    report('path', 'must name cgroups below cgroupRoot, such as "tenants/*"');
  }
  if (/\*\*|[{}[\]]/.test(path.replace(MARK, '-'))) {
    report('path', 'may only have the wildcards *, ?, {account} and {label}, each within one level');
  }
  if (repeated) report('path', `has ${repeated} twice`);
  if (marks.includes('{account}') === (account !== undefined)) {
    report(undefined, 'must have either an account or one {account} in its path');
  }
  return { levels: repeated ? [] : levels.map(levelPattern), account, resource, labels };
}

function userId(user: string, report: Report): number | undefined {
  if (/^\d+$/.test(user)) return Number(user);
  try {
    return Number(execFileSync('id', ['-u', '--', user], { encoding: 'utf8', stdio: 'pipe' }));
  } catch {
    return report('user', `is ${quote(user)}, whom \`id\` does not find on this host; give a name or a numeric id`);
  }
}

function commandPattern(source: string, report: Report): RegExp | undefined {
  try {
    return new RegExp(source);
  } catch (error) {
    return report('command', `must be a regular expression: ${(error as Error).message}`);
  }
}

function processRule(
  { user, command, account, resource, labels }: Document['processes'][number],
  report: Report,
): ProcessRule {
  if (user === undefined && command === undefined) report(undefined, 'must have a user, a command or both');
  return {
    uid: user === undefined ? undefined : userId(user, report),
    command: command === undefined ? undefined : commandPattern(command, report),
    account,
    resource: resource ?? user ?? 'processes',
    labels,
  };
}

/** Rules that share a resource are added up, and the sum can have only one set of labels. */
function checkSharing(rule: CgroupRule | ProcessRule, all: (CgroupRule | ProcessRule)[], report: Report): void {
  const { account, resource, labels } = rule;
  const clashes = (other: typeof rule) =>
    other.resource === resource &&
    (other.account === account || !other.account || !account) &&
    !isDeepStrictEqual(other.labels, labels);
  if (resource !== undefined && all.slice(0, all.indexOf(rule)).some(clashes)) {
    report('labels', `differ from those of an earlier rule for ${quote(resource)}; give each a resource of its own`);
  }
}

/** Throws a `ConfigError`. */
export function readAgentConfig(value: unknown): AgentConfig {
  const parsed = schema.safeParse(value);
  if (!parsed.success) throw new ConfigError(parsed.error.issues.flatMap(problemsOf));
  const { host = hostname(), labels: common, cgroups, processes, ...settings } = parsed.data;
  const problems: ConfigError['problems'] = [];
  const at =
    (...path: (string | number)[]): Report =>
    (key, message) =>
      void problems.push({ path: key ? [...path, key] : path, message });
  if (cgroups.length + processes.length === 0) at()(undefined, 'meters nothing: list cgroups, processes or both');
  if (settings.cpuSku === settings.memorySku) at()('memorySku', 'must differ from cpuSku');
  const labelled = <Rule extends { labels: Labels }>(rule: Rule) => ({
    ...rule,
    labels: { ...common, ...rule.labels },
  });
  const rules = {
    cgroups: cgroups.map((rule, index) => cgroupRule(labelled(rule), at('cgroups', index))),
    processes: processes.map((rule, index) => processRule(labelled(rule), at('processes', index))),
  };
  const all = [...rules.cgroups, ...rules.processes];
  for (const [key, list] of Object.entries(rules))
    list.forEach((rule, index) => checkSharing(rule, all, at(key, index)));
  if (problems.length > 0) throw new ConfigError(problems);
  return { host, ...settings, ...rules };
}

export async function loadAgentConfig(path: string): Promise<AgentConfig> {
  const text = await readFile(path, 'utf8').catch((error: NodeJS.ErrnoException) => {
    throw new Error(`${path} cannot be read (${error.code})`);
  });
  return parseDocument(text, path, readAgentConfig);
}
