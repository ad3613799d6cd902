// `bill` on files too large to hold: machines that report every second.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createReadStream, createWriteStream, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import type { InvoiceEvent } from '@meterline/contracts';
import { WITH_PROBE } from '../harness/paths.ts';
import { cpuSeconds } from '../harness/processes.ts';
import { nowMs } from '../harness/timing.ts';
import type { Figures } from '../results.ts';
import { countId, toJson } from '../workloads/events.ts';
import { MACHINES, type LargeBill } from '../workloads/large-bills.ts';
import { BASE_CONFIG, isoTime, random } from '../workloads/workload.ts';

const START = Date.UTC(2026, 0, 5) / 1000;
/** A prime, so that stepping by it visits every event once. */
const STRIDE = 1_299_709;
const LINES_PER_WRITE = 1000;

const quantityOf = ({ counts }: LargeBill, number: number) =>
  1 + (random(number % MACHINES, counts ? number : 0, 1) % 64);

function* linesOf(bill: LargeBill): Generator<string> {
  const { events, counts, shuffled, csv } = bill;
  const times = Array.from({ length: events / MACHINES + 1 }, (_, second) => isoTime(START + second));
  let lines = csv ? [`account,resource,sku,quantity,${counts ? 'time' : 'start,end'}`] : [];
  for (let place = 0; place < events; place++) {
    const number = shuffled ? (place * STRIDE) % events : place;
    const [machine, second] = [number % MACHINES, Math.floor(number / MACHINES)];
    const [subject, time = '', end = ''] = [`account-${machine % 10}`, times[second], times[second + 1]];
    const [resource, quantity] = [`vm-${machine}`, String(quantityOf(bill, number))];
    const data = counts ? { resource, sku: 'calls', quantity } : { resource, sku: 'cpu', quantity, end };
    const [id, type] = counts
      ? ([countId(number, 0), 'usage.count'] as const)
      : ([String(number), 'usage.interval'] as const);
    lines.push(
      csv
        ? `${subject},${resource},${data.sku},${quantity},${time}${counts ? '' : `,${end}`}`
        : toJson({ specversion: '1.0', id, source: 'bench', type, subject, time, data }),
    );
    if (lines.length < LINES_PER_WRITE && place < events - 1) continue;
    yield `${lines.join('\n')}\n`;
    lines = [];
  }
}

/** The prices make the invoices add up to the sum of the quantities. */
function checkTotal(bill: LargeBill, stdout: string): void {
  let expected = 0;
  for (let number = 0; number < bill.events; number++) expected += quantityOf(bill, number);
  const invoices = stdout.split('\n').flatMap((line) => (line ? [JSON.parse(line) as InvoiceEvent] : []));
  const cents = invoices.reduce((sum, { data }) => sum + BigInt(data.total.replace('.', '')), 0n);
  if (cents !== 100n * BigInt(expected)) throw new Error(`bill gave ${cents} cents, and ${expected}.00 is right`);
}

/** The whole command is timed, start-up included. Its input is written beforehand. */
export async function measureLargeBill(folder: string, bill: LargeBill): Promise<Figures> {
  const [config, events, rss] = [join(folder, 'config.json'), join(folder, 'events'), join(folder, 'rss')];
  writeFileSync(config, JSON.stringify(BASE_CONFIG));
  await pipeline(linesOf(bill), createWriteStream(events));
  const args = ['bill', '--config', config, '--format', 'json', '--emit', 'invoice.issued', bill.piped ? '-' : events];
  const [startMs, cpuBefore] = [nowMs(), cpuSeconds(process.pid, 'children')];
  const env = { ...process.env, ...WITH_PROBE, BENCH_RSS_FILE: rss };
  const child = spawn(process.execPath, [process.env.METERLINE_BIN ?? '', ...args], { env });
  if (bill.piped) createReadStream(events).pipe(child.stdin.on('error', () => undefined));
  const [stdout, stderr] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  const figures = { seconds: (nowMs() - startMs) / 1000, cpuSeconds: cpuSeconds(process.pid, 'children') - cpuBefore };
  rmSync(events);
  if (child.exitCode !== 0) throw new Error(`bill failed:\n${stderr}`);
  checkTotal(bill, stdout);
  return { ...figures, peakRssBytes: Number(readFileSync(rss, 'utf8')) };
}
