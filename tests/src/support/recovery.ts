// What the tests of recovery share: a story of three months, and ways to damage and inspect a namespace.
import { OUTPUT_TOPICS, type OutputType } from '@meterline/contracts';
import { listCheckpoints } from '@meterline/deployment';
import { bill } from '@meterline/engine';
import { startMonthClose } from '@meterline/month-close';
import { createMetrics } from '@meterline/runtime';
import { startWindowing } from '@meterline/windowing';
import type { CloudEventIn } from './cases.ts';
import { bytesById, count, interval, payment } from './events.ts';
import type { Stack } from './stack.ts';

const TYPES = Object.keys(OUTPUT_TOPICS) as OutputType[];

/** By shard, of two. */
export const ACCOUNTS = ['acme', 'globex'] as const;

export const CONFIG = {
  timeZone: 'UTC',
  skus: { vm: { price: '0.5' }, calls: { measure: 'sum', price: '0.01' } },
  accounts: { [ACCOUNTS[0]]: { payment: 'balance' }, [ACCOUNTS[1]]: { timeZone: 'Asia/Kathmandu', dueDays: 5 } },
};

export interface Month {
  events: CloudEventIn[];
  /** Just after its invoices. */
  until: string;
}

/** Each account uses 2.00 and 1.00 a month. From February on, 0.50 of the month before arrives late. */
export const MONTHS: Month[] = [1, 2, 3].map((month) => {
  const at = (day: string, hour: string, of = month) => `2026-0${of}-${day}T${hour}:00:00Z`;
  const late = (account: string) => count(account, at('20', '00', month - 1), { quantity: '50' });
  const events = ACCOUNTS.flatMap((account) => [
    interval(account, at('10', '00'), at('10', '04')),
    count(account, at('11', '00'), { quantity: '100' }),
    payment(account, at('12', '00'), '2.5'),
    ...(month > 1 ? [{ ...late(account), recordedtime: at('15', '00') }] : []),
  ]);
  return { events, until: at('02', '00', month + 1) };
});

export async function play(stack: Stack, months: readonly Month[]): Promise<void> {
  for (const { events, until } of months) await stack.play(events, until);
}

/** What `bill` makes of all three months, in the form of `published`. */
export async function billed(): Promise<string[]> {
  const events = MONTHS.flatMap((month) => month.events);
  return bytesById(await bill({ config: CONFIG, events, until: MONTHS.at(-1)?.until, withRecords: true }));
}

/** Every distinct message in the output topics, by id. An id that came with two contents is there twice. */
export async function published({ deployment }: Stack): Promise<string[]> {
  const texts = new Set<string>();
  for (const type of TYPES) {
    for (const shard of deployment.shardNumbers) {
      for await (const records of deployment.kafka.readRange(deployment.topics[OUTPUT_TOPICS[type]], shard, 0)) {
        for (const { value } of records) texts.add(String(value));
      }
    }
  }
  return bytesById([...texts].map((text) => JSON.parse(text) as { id: string }));
}

/** Runs both workers in this process until `work` ends: by default, until they have caught up. */
export async function withWorkers(stack: Stack, work: () => Promise<unknown> = () => stack.settle()): Promise<void> {
  const workers = [startWindowing, startMonthClose].map((start) => start(stack.deployment, createMetrics()));
  await work().finally(() => Promise.all(workers.map((worker) => worker.stop())));
}

/** Runs Lua on the Redis node of a shard, with the names of the shard's keys in `keys`. */
export function onShardKeys({ deployment }: Stack, shard: number, lua: string, role = ''): Promise<unknown> {
  const { shardPrefix } = deployment.store('windowing', shard);
  const script = `local keys = redis.call('KEYS', ARGV[1]) ${lua}`;
  return deployment.redis.eval(script, 1, shardPrefix, `${shardPrefix}${role}*`);
}

/** Deletes each shard's keys at one stroke, and leaves other namespaces alone. */
export async function wipe(stack: Stack, shards = stack.deployment.shardNumbers, role = ''): Promise<void> {
  for (const shard of shards)
    await onShardKeys(stack, shard, "for _, key in ipairs(keys) do redis.call('DEL', key) end", role);
}

/** Does what retention would: deletes the usage and the feed that each shard's latest checkpoint covers. */
export async function dropCovered({ deployment }: Stack): Promise<void> {
  const { kafka, topics } = deployment;
  for (const shard of deployment.shardNumbers) {
    const checkpoint = (await listCheckpoints(deployment, shard)).at(-1);
    if (!checkpoint) throw new Error(`shard ${shard} has no checkpoint`);
    await kafka.deleteRecords(topics.usage, shard, checkpoint.windowing.position);
    await kafka.deleteRecords(topics.feed, shard, checkpoint['month-close'].position);
  }
}
