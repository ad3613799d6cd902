import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { parseConfigText } from '../load-config.ts';
import { eventsOf, withFile } from '../testing.ts';
import { starterConfig } from './starter-config.ts';

const T = '2026-01-15T09:30:00Z';
const example = (name) => readFileSync(new URL(`../../../../examples/imports/${name}`, import.meta.url));

/** Also checks that the file is read by what was written. */
async function start(content) {
  const { text, as, unusable } = await withFile(content, starterConfig);
  const config = parseConfigText(text, 'starter');
  const events = await eventsOf(content, { as, catalog: async () => config });
  expect(events.filter((event) => typeof event === 'string')).toHaveLength(unusable?.count ?? 0);
  const measures = Object.fromEntries(Object.entries(config.skus).map(([sku, { measure }]) => [sku, measure]));
  return { text, config, measures, mapping: config.imports?.usage, unusable };
}

it("guesses a gateway's log", async () => {
  const { mapping, config, text } = await start(example('gateway.csv'));
  expect(mapping).toMatchObject({ account: 'customer', id: 'request_id', time: 'timestamp' });
  expect(mapping.skus).toEqual({ prompt_tokens: 'prompt_tokens', completion_tokens: 'completion_tokens' });
  expect(config.skus.prompt_tokens).toMatchObject({ measure: 'sum', dimensions: ['model'] });
  expect(text).toContain('# where: { status: ["200", "529"] }');
  expect(text).toContain('# Not read: "latency_ms"');
});

it("guesses Slurm's jobs as intervals", async () => {
  const { mapping, measures } = await start(example('sacct.txt'));
  expect(mapping).toMatchObject({ account: 'Account', resource: 'JobID', start: 'Start', end: 'End', timeZone: 'UTC' });
  expect(measures).toEqual({ alloc_cpus: 'time', nnodes: 'time' });
});

it('guesses FOCUS as counts, though its rows have an end', async () => {
  const { mapping, measures, unusable } = await start(example('focus.csv'));
  expect(mapping).toMatchObject({
    account: 'SubAccountId',
    sku: 'SkuId',
    quantity: 'ConsumedQuantity',
    time: 'ChargePeriodStart',
  });
  expect(measures).toEqual({ 'vm-small': 'sum', egress: 'sum' });
  expect(unusable).toEqual({ count: 1, first: 'line 7: sku is empty' });
});

it('looks below a title, takes no row number for an id, and counts rows that have no quantity', async () => {
  const { mapping } = await start('Visits, January\n\nid;ts;path\n1;1768469400;/a\n2;1768469401;/b\n');
  expect(mapping).toEqual(
    expect.objectContaining({ account: { value: 'my-account' }, time: 'ts', quantity: { value: '1' } }),
  );
  expect(mapping.id).toBeUndefined();
});

it('needs no mapping for its own columns, and keeps odd names as text', async () => {
  const { mapping, measures } = await start(
    `account,sku,quantity,time,key\n"a: #b",null,1,${T},\na,"x: {y}",,${T},bob`,
  );
  expect([mapping, measures]).toEqual([undefined, { null: 'sum', 'x: {y}': 'unique' }]);
});

it("finds the SKUs of states and of other systems' events", async () => {
  const event = (type, data) =>
    JSON.stringify({ specversion: '1.0', id: '1', source: 's', subject: 'a', time: T, type, data });
  const { config } = await start(
    [
      event('resource.state', { resource: 'r', state: 'running', items: { ram: 1 } }),
      event('prompt', { tokens: 5, userId: 7, model: 'm' }),
      event('login', {}),
    ].join('\n'),
  );
  expect(Object.entries(config.skus).map(([name, sku]) => [name, sku.measure, sku.event])).toEqual([
    ['ram', 'time', undefined],
    ['prompt.tokens', 'sum', { type: 'prompt', valueProperty: '$.tokens' }],
    ['login', 'sum', { type: 'login' }],
  ]);
});

it.each([
  ['name,size\na,1\n', /a column of times/],
  ['account,sku,quantity,time\na,s,x,never\n', /holds no usage; line 2: quantity/],
])('says why it cannot start from %j', async (content, message) => {
  await expect(withFile(content, starterConfig)).rejects.toThrow(message);
});
