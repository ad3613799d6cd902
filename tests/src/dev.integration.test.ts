import { readBacklog } from '@meterline/deployment';
import { testEnv } from '@meterline/testing';
import { expect, onTestFinished, test } from 'vitest';
import { ServiceProcess, Stack, eventually } from './support/index.ts';

test('dev has a history with all that a billing team meets', { timeout: 900_000 }, async () => {
  const dev = new ServiceProcess(['dev'], testEnv({ METERLINE_PORT: '0' }));
  onTestFinished(() => dev.stop());
  let printed = '';
  dev.child.stdout.on('data', (chunk) => (printed += chunk));
  const [, url] = await eventually('the address', () => {
    if (dev.child.exitCode !== null) throw new Error(dev.lines.join('\n'));
    return /is at (\S+)\n/.exec(printed);
  });
  const settings = Object.fromEntries([...printed.matchAll(/export (\w+)=(.*)/g)].map((found) => found.slice(1)));
  const stack = await Stack.open({ ...settings, METERLINE_CLOCK: 'wall' }, 8);
  onTestFinished(() => stack.close());
  const isLive = async () =>
    (await readBacklog(stack.deployment, 'month-close')).every(({ figures }) => figures.clock > 0);
  await eventually(
    'the history',
    async () => (await isLive()) && (await stack.outputs('credit_note.issued')).length > 1,
    600_000,
  );
  await stack.settle();

  const distinct = (values) => [...new Set(values.flat())].sort();
  const ofType = async (type, pick) =>
    distinct((await stack.outputs(type)).map(({ data, subject }) => pick(data, subject)));
  expect(await ofType('event.rejected', ({ code }, account) => `${account} ${code}`)).toEqual([
    'lindwurm-ci in_future',
  ]);
  expect(await ofType('warning.raised', ({ code }) => code)).toEqual([
    'items_missing',
    'shorter_than_a_second',
    'unpriced',
  ]);
  expect(await ofType('invoice.issued', ({ currency }) => currency)).toEqual(['EUR', 'USD']);
  expect(await ofType('invoice.issued', ({ lines }) => lines.map(({ type }) => type))).toEqual(
    expect.arrayContaining(['adjustment', 'commitment_fee', 'discount', 'plan_fee', 'surcharge', 'tax']),
  );
  expect(await ofType('credit_note.issued', (_, account) => account)).toEqual(['fjord-charts', 'harbor-freightworks']);
  expect(await ofType('alert.changed', ({ alert }) => alert)).toEqual(['budget', 'low']);
  expect(await ofType('arrears.changed', (_, account) => account)).toEqual([
    'fjord-charts',
    'quokka-games',
    'yeti-maps',
  ]);
  const { documents } = await (await fetch(`${url}/api/v1/invoices`)).json();
  expect(distinct(documents.map(({ status }) => status))).toEqual(
    expect.arrayContaining(['credited', 'overdue', 'paid']),
  );
});
