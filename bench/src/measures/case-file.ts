import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { gunzipSync } from 'node:zlib';
import type { OutputEvent } from '@meterline/contracts';
import { bytesById, jsonLines, meterline, type Case } from '@meterline/tests';
import type { Lab } from '../harness/lab.ts';
import { WITH_PROBE } from '../harness/paths.ts';
import { peakRssBytes } from '../harness/processes.ts';
import { redisMemory } from '../harness/redis.ts';
import { nowMs, secondsOf } from '../harness/timing.ts';
import { published, startWorkers } from '../harness/workers.ts';
import type { Figures } from '../results.ts';

function readCase(file: string): Case {
  const bytes = readFileSync(file);
  return JSON.parse((file.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString()) as Case;
}

const trimmed = (decimal: string) => (decimal.includes('.') ? decimal.replace(/\.?0*$/, '') : decimal);

function checkInvoices({ expect }: Case, outputs: readonly OutputEvent[]): void {
  const invoices = outputs.filter((event) => event.type === 'invoice.issued');
  const totals = new Map(invoices.map(({ subject, data }) => [`${subject} ${Date.parse(data.periodEnd)}`, data.total]));
  for (const { account, periodEnd, total } of expect.invoices) {
    const billed = totals.get(`${account} ${Date.parse(periodEnd)}`);
    if (billed === undefined || trimmed(billed) !== trimmed(total)) {
      throw new Error(`bill gave ${account} ${billed} at ${periodEnd}, not ${total}`);
    }
  }
}

/** The whole command is timed, start-up included. */
async function runBill({ folder }: Lab, example: Case) {
  const [config, events, rss] = [join(folder, 'config.json'), join(folder, 'events.jsonl'), join(folder, 'rss')];
  writeFileSync(config, JSON.stringify(example.config));
  writeFileSync(events, jsonLines(example.events));
  const args = ['bill', '--config', config, '--until', example.until, '--format', 'json', events];
  const startMs = nowMs();
  const { code, stdout, stderr } = await meterline(args, { env: { ...WITH_PROBE, BENCH_RSS_FILE: rss } });
  const seconds = (nowMs() - startMs) / 1000;
  if (code !== 0 && code !== 1) throw new Error(`bill failed:\n${stderr}`);
  const outputs = stdout.split('\n').flatMap((line) => (line ? [JSON.parse(line) as OutputEvent] : []));
  checkInvoices(example, outputs);
  return { outputs, figures: { seconds, peakRssBytes: Number(readFileSync(rss, 'utf8')) } };
}

export const measureBill = async (lab: Lab, file: string): Promise<Figures> =>
  (await runBill(lab, readCase(file))).figures;

/** The case through Kafka, Redis and both workers, from their start until all is published. */
export async function measureCase(lab: Lab, file: string): Promise<Figures> {
  const example = readCase(file);
  const { outputs } = await runBill(lab, example);
  const expected = outputs.filter(({ type }) => type === 'invoice.issued' || type === 'arrears.changed');
  return lab.withStack(async (stack) => {
    await stack.apply(example.config);
    await stack.play(example.events, example.until);
    const workers = Math.max(...lab.options.workers);
    await startWorkers(stack, workers);
    const seconds = await secondsOf(() => published(stack));
    const peak = Math.max(...stack.services.map(({ child }) => peakRssBytes(child.pid)));
    const { redisBytes } = await redisMemory((await lab.servers()).redis, stack.deployment.settings.namespace);
    if (!isDeepStrictEqual(bytesById(await stack.outputs('invoice.issued', 'arrears.changed')), bytesById(expected))) {
      throw new Error("the workers' invoices and arrears differ from those of bill");
    }
    return { seconds, workers, peakRssBytes: peak, redisBytes, equalOutputs: expected.length };
  });
}
