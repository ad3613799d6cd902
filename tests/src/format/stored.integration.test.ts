import { readFileSync } from 'node:fs';
import { acceptZoneData, readBacklog, readZoneData } from '@meterline/deployment';
import { testEnv } from '@meterline/testing';
import { expect, onTestFinished, test } from 'vitest';
import { Stack } from '../support/index.ts';
import { wipe, withWorkers } from '../support/recovery.ts';
import { IDENTITY, loadRedis, replaceTopics } from './snapshot.ts';

const fixtures = [1, 2].map((format) => ({
  format,
  ...JSON.parse(readFileSync(new URL(`../../fixtures/format-${format}.json`, import.meta.url), 'utf8')),
}));
const byId = (events) => Object.fromEntries(events.map((event) => [event.id, event]));

async function open({ snapshot }) {
  const env = testEnv(IDENTITY);
  await replaceTopics(env, snapshot);
  const stack = await Stack.open(env, snapshot.shards);
  onTestFinished(() => stack.close());
  await wipe(stack);
  // This Node's zone data may not be the fixture's.
  const recorded = await readZoneData(stack.deployment);
  if (recorded) await acceptZoneData(stack.deployment, recorded);
  return stack;
}

async function expectKnownEnd(stack, { later, until, expected }) {
  await stack.play(later, until);
  await withWorkers(stack);
  const outputs = await stack.outputs('invoice.issued', 'arrears.changed', 'credit_note.issued');
  const known = Object.values(expected).flat();
  expect(outputs).toHaveLength(known.length);
  // A later version may add fields.
  expect(byId(outputs)).toMatchObject(byId(known));
}

test.for(fixtures)('Redis of format $format, with full outboxes, is carried on to known invoices', async (fixture) => {
  const stack = await open(fixture);
  const { deployment } = stack;
  await loadRedis(stack, fixture.snapshot);
  for (const [role, topic] of [
    ['windowing', deployment.topics.usage],
    ['month-close', deployment.topics.feed],
  ]) {
    const backlog = await readBacklog(deployment, role);
    expect(backlog[0].outboxDepth).toBeGreaterThan(0);
    // What the state already holds cannot be read again, so a rebuild cannot stand in for it.
    for (const { partition, position } of backlog) await deployment.kafka.deleteRecords(topic, partition, position - 1);
  }
  await expectKnownEnd(stack, fixture);
});

test.for(fixtures)('a log of format $format is replayed to the known invoices', async (fixture) => {
  await expectKnownEnd(await open(fixture), fixture);
});
