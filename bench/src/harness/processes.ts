// What a process has used, from Linux's /proc. Elsewhere the figures are NaN.
import { readFileSync } from 'node:fs';

const TICKS_PER_SECOND = 100;

function procFile(pid: number | undefined, name: string): string {
  return process.platform === 'linux' ? readFileSync(`/proc/${pid}/${name}`, 'utf8') : '';
}

/** Its children count once they have ended. */
export function cpuSeconds(pid: number | undefined, whose: 'own' | 'children' = 'own'): number {
  const [user, system] =
    procFile(pid, 'stat')
      .split(') ')
      .at(-1)
      ?.split(' ')
      .slice(whose === 'own' ? 11 : 13) ?? [];
  return (Number(user) + Number(system)) / TICKS_PER_SECOND;
}

const statusBytes = (field: string) => (pid: number | undefined) =>
  Number(new RegExp(`${field}:\\s+(\\d+)`).exec(procFile(pid, 'status'))?.[1]) * 1024;

export const rssBytes = statusBytes('VmRSS');
export const peakRssBytes = statusBytes('VmHWM');
