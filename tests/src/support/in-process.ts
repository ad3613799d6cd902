// For tests that need no process to kill: workers in the test's own process start much faster.
import { bill } from '@meterline/engine';
import { startMonthClose } from '@meterline/month-close';
import { createMetrics } from '@meterline/runtime';
import { testEnv } from '@meterline/testing';
import { startWindowing } from '@meterline/windowing';
import { expect, onTestFinished } from 'vitest';
import { bytesById } from './events.ts';
import type { Environment } from './processes.ts';
import { Stack } from './stack.ts';

/** A stack that is closed when the test ends. */
export async function testStack(env: Environment = testEnv(), shards = 2): Promise<Stack> {
  const stack = await Stack.open(env, shards);
  onTestFinished(() => stack.close());
  return stack;
}

/** Runs both workers for as long as `during` takes, and until they have caught up. */
export async function withWorkers(stack: Stack, during?: () => Promise<unknown>): Promise<void> {
  const workers = [startWindowing, startMonthClose].map((start) => start(stack.deployment, createMetrics()));
  try {
    await during?.();
    await stack.settle();
  } finally {
    await Promise.all(workers.map((worker) => worker.stop()));
  }
}

/** The settled hours, invoices and arrears must have the very bytes that `bill` gives for these events. */
export async function expectBilled(stack: Stack, config: unknown, events: object[], until: string): Promise<void> {
  const types = ['period.settled', 'invoice.issued', 'arrears.changed'] as const;
  const expected = await bill({ config, events, until, withRecords: true });
  expect(expected.some(({ type }) => type === 'invoice.issued')).toBe(true);
  expect(bytesById(await stack.outputs(...types))).toEqual(bytesById(expected));
}

export const SIMPLE_CONFIG = {
  timeZone: 'UTC',
  skus: { vm: { price: '1' }, calls: { measure: 'sum', price: '0.01' } },
};
export const JANUARY_CLOSED = '2026-02-01T02:00:00Z';
/** An instant of January 2026, in hours from its start. */
export const hour = (hours: number) => new Date(Date.UTC(2026, 0, 1) + hours * 3_600_000).toISOString();
