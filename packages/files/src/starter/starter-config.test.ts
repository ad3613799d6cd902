import { readFileSync } from 'node:fs';
import { formatInstant } from '@meterline/calendar';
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
  const usage = events
    .filter(({ kind }) => kind === 'count')
    .map(({ account, sku, quantity, time }) => `${account} ${sku} ${quantity} ${formatInstant(time)}`);
  return { text, config, measures, usage, mapping: config.imports?.usage, unusable };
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

it('reads FOCUS as counts, though its rows have an end, and skips tax', async () => {
  const { mapping, measures, unusable } = await start(example('focus.csv'));
  expect(mapping).toMatchObject({
    account: 'SubAccountId',
    sku: 'SkuId',
    quantity: 'ConsumedQuantity',
    time: 'ChargePeriodStart',
  });
  expect(measures).toEqual({ 'vm-small': 'sum', egress: 'sum' });
  expect(unusable).toBeUndefined();
});

it("skips a FOCUS export's unused commitments, and falls back on the columns that are filled", async () => {
  const { usage, unusable } = await start(
    [
      'BillingAccountId,SubAccountId,ChargePeriodStart,ChargeCategory,CommitmentDiscountStatus,SkuId,ConsumedQuantity',
      'b1,NULL,2026-01-05 10:00:00,Usage,NULL,disk,3',
      'b1,NULL,2026-01-05 10:00:00,Usage,Used,vm,1',
      'b1,NULL,2026-01-05 11:00:00,Usage,Unused,vm,NULL',
    ].join('\n'),
  );
  expect([usage, unusable]).toEqual([['b1 disk 3 2026-01-05T10:00:00Z', 'b1 vm 1 2026-01-05T10:00:00Z'], undefined]);
});

it.each([
  'identity/LineItemId,bill/PayerAccountId,bill/BillingPeriodStartDate,lineItem/UsageAccountId,lineItem/LineItemType,lineItem/UsageStartDate,lineItem/UsageEndDate,lineItem/ProductCode,lineItem/UsageType,lineItem/ResourceId,lineItem/UsageAmount,product/maxIopsvolume,product/sku',
  'identity_line_item_id,bill_payer_account_id,bill_billing_period_start_date,line_item_usage_account_id,line_item_line_item_type,line_item_usage_start_date,line_item_usage_end_date,line_item_product_code,line_item_usage_type,line_item_resource_id,line_item_usage_amount,product_max_iopsvolume,product_sku',
])('recognises an AWS cost and usage report (%#)', async (header) => {
  const row = (type, hour, rest) =>
    `k1,900,2026-01-01T00:00:00Z,012345678901,${type},2026-01-05T${hour}:00:00Z,2026-01-05T${hour + 1}:00:00Z,AmazonEC2,${rest},X9`;
  const { usage, unusable, text, mapping } = await start(
    [
      header,
      row('Tax', 10, ',,1,'),
      row('Usage', 10, 'EBS:VolumeUsage.gp3,vol-1,1.25E-2,16000'),
      row('SavingsPlanCoveredUsage', 11, 'BoxUsage:t3.micro,i-1,1,'),
      row('SavingsPlanNegation', 11, 'BoxUsage:t3.micro,,1,'),
      row('DiscountedUsage', 12, 'BoxUsage:t3.micro,i-1,0.5,'),
      row('RIFee', 12, 'HeavyUsage:t3.micro,,744,'),
    ].join('\n'),
  );
  expect(usage).toEqual([
    '012345678901 EBS:VolumeUsage.gp3 0.0125 2026-01-05T10:00:00Z',
    '012345678901 BoxUsage:t3.micro 1 2026-01-05T11:00:00Z',
    '012345678901 BoxUsage:t3.micro 0.5 2026-01-05T12:00:00Z',
  ]);
  expect([unusable, mapping.id]).toEqual([undefined, undefined]);
  expect(text).toContain('This is an AWS cost and usage report');
});

it.each([
  [
    'billingPeriodEndDate,subscriptionId,date,meterId,meterName,quantity,effectivePrice,chargeType',
    '01/31/2026,s1,01/05/2026,m1,D2 v3,24,0.1,Usage\n01/31/2026,s1,01/06/2026,,,1,900,Purchase',
  ],
  ['BillingPeriodEndDate,SubscriptionId,Date,MeterId,Quantity', '31/01/2026,s1,05/01/2026,m1,24'],
  ['SubscriptionGuid,UsageDateTime,MeterId,UsageQuantity,ResourceRate,InstanceId', 's1,2026-01-05,m1,24,0.1,/vm/1'],
])('recognises an Azure cost export with the columns %s', async (header, rows) => {
  const { usage, unusable } = await start(`${header}\n${rows}`);
  expect([usage, unusable]).toEqual([['s1 m1 24 2026-01-05T00:00:00Z'], undefined]);
});

it('takes no address or telephone number for a quantity', async () => {
  const { mapping, unusable } = await start(
    [
      'started,peer,gateway,a_party,b_party,caller,signal,seconds',
      `${T},10.0.0.7,192.168.100.200,+4930123456,030123456,100,-70,13`,
      `${T},10.0.0.8,192.168.100.201,+4930123457,040123456,101,-81,47`,
    ].join('\n'),
  );
  expect([mapping.skus, unusable]).toEqual([{ seconds: 'seconds' }, undefined]);
});

it("takes neither the report's own date for the time, nor a column that most rows leave empty", async () => {
  const { usage } = await start(
    [
      'period_start,day,tenant_tag,project,product,max_iops,gb',
      '2026-01-01,2026-01-05,x,p,disk,16000,2',
      '2026-01-01,2026-01-06,,p,egress,,3',
      '2026-01-01,2026-01-07,,p,egress,,4',
    ].join('\n'),
  );
  expect(usage).toEqual([
    'p disk 2 2026-01-05T00:00:00Z',
    'p egress 3 2026-01-06T00:00:00Z',
    'p egress 4 2026-01-07T00:00:00Z',
  ]);
});

it('adds the time to an id that comes again at another time', async () => {
  const rows = ['a', 'b', 'c', 'd', 'a'].map((id, hour) => `call-${id},2026-01-05T1${hour}:00:00Z`);
  const { mapping } = await start(['call_id,time', ...rows].join('\n'));
  expect(mapping.id).toEqual(['call_id', 'time']);
});

it('names the columns of a file that has no header, and counts its rows', async () => {
  const { mapping, usage } = await start(`"100","${T}","13"\n"101","${T}","47"\n`);
  expect(mapping).toMatchObject({ columns: ['column1', 'column2', 'column3'], time: 'column2' });
  expect(usage).toEqual([`my-account usage 1 ${T}`, `my-account usage 1 ${T}`]);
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
  [
    `SubAccountId,ChargePeriodStart,ChargeCategory,SkuId,ConsumedQuantity\na,${T},Tax,,`,
    /no usage; skipped 1 row .*"Tax"$/,
  ],
])('says why it cannot start from %j', async (content, message) => {
  await expect(withFile(content, starterConfig)).rejects.toThrow(message);
});
