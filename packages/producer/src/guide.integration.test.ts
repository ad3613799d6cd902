// Runs the guide's snippets as they are written, on the built package.
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { decodeEvent } from '@meterline/contracts';
import { openConnection } from '@meterline/deployment/client';
import { testEnv } from '@meterline/testing';
import { expect, onTestFinished, test } from 'vitest';

const cwd = fileURLToPath(new URL('../../..', import.meta.url));
const blocks = [...readFileSync(`${cwd}docs/producing.md`, 'utf8').matchAll(/^```\w+\n([^]*?)^```/gm)];
const snippet = (part) => blocks.find(([, code]) => code.includes(part))[1];
const script = (part) => [process.execPath, ['--input-type=module', '-e', snippet(part)]];

test.each([
  ['the calls', script('producer.interval('), ['state', 'interval', 'count', 'reversal']],
  ['saving unsent events', script('error.unsent'), ['count']],
  ['a gauge', script('producer.gauge('), ['interval']],
  ['kcat', ['sh', ['-c', snippet('kcat -P')]], ['count']],
  ['examples/producer.js', [process.execPath, ['examples/producer.js']], ['state', 'count', 'interval']],
])('%s: valid events arrive', async (_, [command, args], kinds) => {
  const env = testEnv({ METERLINE_SCHEMA_REGISTRY_URL: '' });
  const { kafka } = openConnection({ env });
  onTestFinished(() => kafka.close());
  const topic = `${env.METERLINE_NAMESPACE}.usage`;
  await kafka.createTopics([{ topic, partitions: 1 }]);
  await promisify(execFile)(command, args, { cwd, env });
  const sent = new Set();
  for await (const records of kafka.readRange(topic, 0, 0)) {
    for (const { value } of records) sent.add(decodeEvent(value).kind);
  }
  expect([...sent]).toEqual(kinds);
});
