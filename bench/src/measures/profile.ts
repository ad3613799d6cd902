import { readFileSync } from 'node:fs';
import type { Profiler } from 'node:inspector';
import { basename, resolve } from 'node:path';
import { markdownTable } from 'markdown-table';
import { meterline } from '../contenders/meterline.ts';
import type { Lab } from '../harness/lab.ts';
import { WITH_PROBE } from '../harness/paths.ts';
import type { Topic } from '../harness/topic.ts';

const FUNCTIONS_SHOWN = 30;

function selfTimes({ nodes, samples = [], timeDeltas = [] }: Profiler.Profile): [name: string, ms: number][] {
  const frames = new Map(nodes.map(({ id, callFrame }) => [id, callFrame]));
  const times = new Map<string, number>();
  samples.forEach((id, index) => {
    const { functionName, url, lineNumber = 0 } = frames.get(id) ?? {};
    const name = `${functionName || '(anonymous)'}${url ? ` ${basename(url)}:${lineNumber + 1}` : ''}`;
    times.set(name, (times.get(name) ?? 0) + (timeDeltas[index] ?? 0) / 1000);
  });
  return [...times].sort(([, a], [, b]) => b - a);
}

/** Runs one windowing worker under the profiler, and prints where its time went. */
export async function profile(lab: Lab, topic: Topic): Promise<void> {
  const file = resolve(`windowing-${topic.workload.name}-${topic.format}.cpuprofile`);
  const { eventsPerSecond = NaN } = await meterline(lab, topic, 1, { ...WITH_PROBE, BENCH_PROFILE_FILE: file });
  const times = selfTimes(JSON.parse(readFileSync(file, 'utf8')) as Profiler.Profile);
  const totalMs = times.reduce((sum, [, ms]) => sum + ms, 0);
  const rows = times
    .slice(0, FUNCTIONS_SHOWN)
    .map(([name, ms]) => [name, ms.toFixed(0), `${((100 * ms) / totalMs).toFixed(1)}%`]);
  console.log(`\n${file}, at ${Math.round(eventsPerSecond)} events/s\n`);
  console.log(markdownTable([['Function', 'Self ms', 'Share'], ...rows], { align: ['l', 'r', 'r'] }));
}
