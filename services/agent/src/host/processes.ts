import { readdirSync } from 'node:fs';
import type { Cgroups } from './cgroups.ts';
import type { ProcessRule } from './config.ts';
import { numberIn, readText, type Reading } from './reading.ts';

/** /proc counts CPU time in hundredths of a second, whatever the kernel's own tick. */
const TICK_NANOS = 10_000_000n;
const MATCHED_COMMAND_LENGTH = 4096;

/** Places in /proc/PID/stat, counted from the field after the name, which may itself hold spaces and brackets. */
const STAT = { userTicks: 11, systemTicks: 12, startTicks: 19 };

function matchRule(dir: string, status: string, rules: readonly ProcessRule[]): ProcessRule | undefined {
  const uid = Number(numberIn(status, /^Uid:\s+(\d+)/m));
  let commandLine: string | undefined;
  return rules.find((rule) => {
    if (rule.uid !== undefined && rule.uid !== uid) return false;
    if (!rule.command) return true;
    commandLine ??= (readText(`${dir}/cmdline`) ?? '').slice(0, MATCHED_COMMAND_LENGTH).replaceAll('\0', ' ').trimEnd();
    return commandLine !== '' && rule.command.test(commandLine);
  });
}

function readProcess(dir: string, rules: readonly ProcessRule[], cgroups: Cgroups | undefined): Reading | undefined {
  const stat = readText(`${dir}/stat`);
  const status = readText(`${dir}/status`);
  if (!stat || !status) return undefined;
  const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  const ticks = (place: number) => numberIn(fields[place]) ?? 0n;
  const rule = matchRule(dir, status, rules);
  const membership = rule && cgroups ? readText(`${dir}/cgroup`) : '';
  if (membership === undefined) return undefined;
  return {
    key: `process ${dir} ${ticks(STAT.startTicks)}`,
    owner: cgroups?.includes(membership) ? undefined : rule,
    cpuNanos: (ticks(STAT.userTicks) + ticks(STAT.systemTicks)) * TICK_NANOS,
    memoryBytes: (numberIn(status, /^VmRSS:\s+(\d+) kB/m) ?? 0n) * 1024n,
  };
}

/** Reads every process. One that a metered cgroup includes has no owner, so that it is not billed twice. */
export function readProcesses(root: string, rules: readonly ProcessRule[], cgroups: Cgroups | undefined): Reading[] {
  const pids = readdirSync(root).filter((name) => /^\d+$/.test(name));
  return pids.flatMap((pid) => readProcess(`${root}/${pid}`, rules, cgroups) ?? []);
}
