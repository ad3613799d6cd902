import type { SettledEvent } from '@meterline/contracts';
import { inputOf } from '@meterline/deployment';
import type { PartitionStatus, Role } from '@meterline/store';
import type { Environment, ServiceProcess, Stack } from '@meterline/tests';
import { checkTotals, settledTotals, type Totals } from '../workloads/answer.ts';
import { until } from './timing.ts';
import { endsOf, readTopic } from './topic.ts';

/** Throws if a partition has stopped, or if a service has ended without being told to. */
export async function statusesOf(stack: Stack, role: Role): Promise<PartitionStatus[]> {
  const { deployment } = stack;
  checkAlive(stack);
  const statuses = await Promise.all(deployment.shardNumbers.map((shard) => deployment.store(role, shard).status()));
  const alarm = statuses.find((status) => status.alarm)?.alarm;
  if (alarm) throw new Error(`${role} has stopped: ${alarm}`);
  return statuses;
}

function checkAlive({ services }: Stack): void {
  const ended = services.find(({ child }) => !child.killed && (child.exitCode ?? child.signalCode) !== null);
  if (ended) throw new Error(`a service ended:\n${ended.lines.join('\n')}`);
}

/** Month-close starts first, so that its start-up takes nothing from windowing. Returns the windowing workers. */
export async function startWorkers(stack: Stack, count: number, env: Environment = {}): Promise<ServiceProcess[]> {
  const monthClose = stack.start(['worker', 'month-close']);
  await until('month-close to start', () => {
    checkAlive(stack);
    return monthClose.lines.some((line) => line.includes('"msg":"assigned"'));
  });
  return Array.from({ length: count }, () => stack.start(['worker', 'windowing'], env));
}

/** Cleanly, so that the next run does not wait for their sessions to expire. */
export async function stopWorkers({ services }: Stack): Promise<void> {
  await Promise.all(services.map((service) => service.stop()));
  services.length = 0;
}

/** Resolves once both workers have published all that follows from the usage topic. `watch` sees each poll. */
export async function published(
  stack: Stack,
  watch?: (role: Role, statuses: PartitionStatus[]) => unknown,
): Promise<void> {
  for (const role of ['windowing', 'month-close'] as const) {
    const ends = await endsOf(stack.deployment, inputOf(stack.deployment, role));
    await until(role, async () => {
      const statuses = await statusesOf(stack, role);
      await watch?.(role, statuses);
      return statuses.every((status, shard) => status.published >= (ends[shard] ?? 0));
    });
  }
}

/** Gives a check of the hours that are settled from now on, so that an earlier run's cannot pass for them. */
export async function watchSettlements({ deployment }: Stack): Promise<(expected: Totals) => Promise<void>> {
  const topic = deployment.topics.settlements;
  const from = await endsOf(deployment, topic);
  return async (expected) => {
    const events: SettledEvent[] = [];
    await readTopic(deployment, topic, from, (_key, value) => events.push(JSON.parse(String(value)) as SettledEvent));
    checkTotals('Meterline', settledTotals(events), expected);
  };
}

export const eventsDone = ({ figures }: PartitionStatus) => (figures.accepted ?? 0) + (figures.duplicate ?? 0);
