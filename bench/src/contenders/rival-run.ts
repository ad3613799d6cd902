import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Lab } from '../harness/lab.ts';
import { Stopwatch } from '../harness/stopwatch.ts';
import { until } from '../harness/timing.ts';
import type { Topic } from '../harness/topic.ts';
import type { Job, Report } from '../rivals/job.ts';
import { ownersOf } from '../workloads/workload.ts';

interface Rival {
  /** Of its consumer group, and the prefix of its topics and keys. */
  name: string;
  /** One command line for each process. */
  commands(jobFile: string): [string, ...string[]][];
  usesRedis?: boolean;
  /** Asked once every event has been read: whether the results are published too. */
  isPublished?(): Promise<boolean>;
}

async function jobOf(lab: Lab, name: string, { stack, format, ends, workload }: Topic): Promise<Job> {
  const { kafkaBrokers: brokers, redisUrl } = await lab.servers();
  const offsetSeconds = Object.fromEntries(ownersOf(workload).map((owner) => [owner.account, owner.offsetSeconds]));
  const [folder, topic] = [join(lab.folder, name), stack.deployment.topics.usage];
  return { name, folder, brokers, redisUrl, topic, format, ends, offsetSeconds };
}

function start([command, ...args]: [string, ...string[]], onReport: (report: Report) => void) {
  const child = spawn(command, args);
  const running = { child, closed: once(child, 'close'), errors: '', events: 0, finished: false };
  child.stderr.on('data', (chunk: Buffer) => (running.errors = running.errors.slice(-4000) + chunk.toString()));
  createInterface(child.stdout).on('line', (line) => {
    if (!line.startsWith('{')) return void (running.errors += `${line}\n`);
    const report = JSON.parse(line) as Report;
    [running.events, running.finished] = [report.events, report.finished ?? false];
    onReport(report);
  });
  return running;
}

/** Times a contender whose processes print their progress. They must read exactly as many events as there are. */
export async function runRival(lab: Lab, topic: Topic, rival: Rival) {
  const job = await jobOf(lab, rival.name, topic);
  const { redis } = await lab.servers();
  const jobFile = join(job.folder, 'job.json');
  mkdirSync(job.folder);
  writeFileSync(jobFile, JSON.stringify(job));
  const processes = rival
    .commands(jobFile)
    .map((command, lane) => start(command, ({ atMs, events }) => stopwatch.progress(lane, atMs, events)));
  const pids = processes.map(({ child }) => child.pid);
  const stopwatch: Stopwatch = new Stopwatch(pids, rival.usesRedis ? redis : undefined);
  const read = () => processes.reduce((sum, { events }) => sum + events, 0);
  try {
    const isDone = async () => {
      const ended = processes.find(({ child }) => (child.exitCode ?? child.signalCode) !== null);
      if (ended) throw new Error(`a contender ended:\n${ended.errors}`);
      await stopwatch.sample();
      if (!rival.isPublished) return processes.every(({ finished }) => finished);
      return read() >= topic.answer.events && rival.isPublished();
    };
    await until('a contender', isDone);
    const figures = await stopwatch.stop(topic.answer.events, lab.options.warmUp[topic.workload.name]);
    if (read() !== topic.answer.events) throw new Error(`a contender read ${read()} of ${topic.answer.events} events`);
    return figures;
  } finally {
    await Promise.all(processes.map(({ child, closed }) => child.kill('SIGKILL') && closed));
    rmSync(job.folder, { recursive: true, force: true });
  }
}
