import { readFileSync } from 'node:fs';
import { acceptZoneData, readBacklog, readZoneData } from '@meterline/deployment';
import { Decimal } from '@meterline/money';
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

/**
 * Format 2 left intervals on a percentile SKU unpriced. In February, which it had not invoiced, two accounts hold 25 of
 * `link` at 4 for three hours, so today's rules add 100, and for globex 10 of tax. January must stay as it was invoiced.
 */
function byTodaysRules(known) {
  const add = (target, key, amount) => (target[key] = new Decimal(target[key]).plus(amount).toFixed(2));
  for (const [id, tax] of [
    ['invoice.issued/acme/3', 0],
    ['invoice.issued/globex/2', 10],
  ]) {
    const { data } = known[id];
    const lineOf = (wanted) => data.lines.find(({ type }) => type === wanted);
    const { meters } = lineOf('usage_fee');
    const link = { sku: 'link', unit: 'units', used: '25', billable: '25', amount: '100.00' };
    meters[meters.findIndex(({ sku }) => sku === 'link')] = link;
    for (const key of ['amount', 'unitPrice']) {
      add(lineOf('usage_fee'), key, 100);
      if (tax) add(lineOf('tax'), key, tax);
    }
    for (const [key, amount] of Object.entries({ subtotal: 100, tax, total: 100 + tax })) add(data, key, amount);
  }
  add(known['arrears.changed/globex/3/released/1775067300'].data, 'owed', 110);
  return known;
}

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

async function expectKnownEnd(stack, { format, later, until, expected }) {
  await stack.play(later, until);
  await withWorkers(stack);
  const outputs = await stack.outputs('invoice.issued', 'arrears.changed', 'credit_note.issued');
  const known = structuredClone(Object.values(expected).flat());
  expect(outputs).toHaveLength(known.length);
  // A later version may add fields.
  expect(byId(outputs)).toMatchObject(format === 2 ? byTodaysRules(byId(known)) : byId(known));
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
