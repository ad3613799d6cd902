import { execFileSync } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { ConfigError, quote } from '@meterline/contracts';
import { list, name, object, oneOf, problemsOf } from '@meterline/contracts/config-values';
import { parseDocument } from '@meterline/files';
import type { z } from 'zod';

export const UNIT_BYTES = { B: 1n, MB: 10n ** 6n, MiB: 2n ** 20n, GB: 10n ** 9n, GiB: 2n ** 30n };

/** In a cgroup pattern, matches like `*` and names the account. */
const ACCOUNT_MARK = '{account}';

export interface CgroupRule {
  /** One for each level of the path. At most one has a group, which captures the account. */
  levels: RegExp[];
  account: string | undefined;
  resource: string | undefined;
}

export interface ProcessRule {
  uid: number | undefined;
  command: RegExp | undefined;
  account: string;
  resource: string;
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

const schema = object({
  host: optional,
  cgroupRoot: name.default('/sys/fs/cgroup'),
  procRoot: name.default('/proc'),
  cpuSku: name.default('cpu'),
  memorySku: name.default('memory'),
  memoryUnit: oneOf('B', 'MB', 'MiB', 'GB', 'GiB').default('GiB'),
  cgroups: list(object({ path: name, account: optional, resource: optional })).default([]),
  processes: list(object({ user: optional, command: optional, account: name, resource: optional })).default([]),
});

type Document = z.output<typeof schema>;
type Report = (key: string | undefined, message: string) => undefined;

function levelPattern(level: string): RegExp {
  const wildcards: Record<string, string> = { '*': '.*', '?': '.', [ACCOUNT_MARK]: '(.+)' };
  return new RegExp(`^${level.replace(/\{account\}|[^\w-]/g, (mark) => wildcards[mark] ?? `\\${mark}`)}$`, 's');
}

function cgroupRule({ path, account, resource }: Document['cgroups'][number], report: Report): CgroupRule {
  const levels = path.split('/').filter(Boolean);
  const marks = path.split(ACCOUNT_MARK).length - 1;
  if (levels.length === 0 || levels.some((level) => level === '.' || level === '..')) {
    report('path', 'must name cgroups below cgroupRoot, such as "tenants/*"');
  }
  if (/\*\*|[{}[\]]/.test(path.replaceAll(ACCOUNT_MARK, '-'))) {
    report('path', `may only have the wildcards *, ? and ${ACCOUNT_MARK}, each within one level`);
  }
  if (marks + Number(account !== undefined) !== 1) {
    report(undefined, `must have either an account or one ${ACCOUNT_MARK} in its path`);
  }
  return { levels: levels.map(levelPattern), account, resource };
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

function processRule({ user, command, account, resource }: Document['processes'][number], report: Report): ProcessRule {
  if (user === undefined && command === undefined) report(undefined, 'must have a user, a command or both');
  return {
    uid: user === undefined ? undefined : userId(user, report),
    command: command === undefined ? undefined : commandPattern(command, report),
    account,
    resource: resource ?? user ?? 'processes',
  };
}

/** Throws a `ConfigError`. */
export function readAgentConfig(value: unknown): AgentConfig {
  const parsed = schema.safeParse(value);
  if (!parsed.success) throw new ConfigError(parsed.error.issues.flatMap(problemsOf));
  const { host = hostname(), cgroups, processes, ...settings } = parsed.data;
  const problems: ConfigError['problems'] = [];
  const at =
    (...path: (string | number)[]): Report =>
    (key, message) =>
      void problems.push({ path: key ? [...path, key] : path, message });
  if (cgroups.length + processes.length === 0) at()(undefined, 'meters nothing: list cgroups, processes or both');
  if (settings.cpuSku === settings.memorySku) at()('memorySku', 'must differ from cpuSku');
  const rules = {
    cgroups: cgroups.map((rule, index) => cgroupRule(rule, at('cgroups', index))),
    processes: processes.map((rule, index) => processRule(rule, at('processes', index))),
  };
  if (problems.length > 0) throw new ConfigError(problems);
  return { host, ...settings, ...rules };
}

export async function loadAgentConfig(path: string): Promise<AgentConfig> {
  const text = await readFile(path, 'utf8').catch((error: NodeJS.ErrnoException) => {
    throw new Error(`${path} cannot be read (${error.code})`);
  });
  return parseDocument(text, path, readAgentConfig);
}
