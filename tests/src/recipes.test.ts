import { readFileSync } from 'node:fs';
import { bill } from '@meterline/engine';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { ofType } from './cases-outcome.ts';
import { cloudEvent, count, interval, payment } from './support/index.ts';

const page = readFileSync(new URL('../../docs/recipes.md', import.meta.url), 'utf8');
const recipes = [...page.matchAll(/^## (.+?)\n.*?```yaml\n(.*?)```.*?\*\*([\d,.]+)\*\*/gms)];

/** On the default clock, UTC+8. */
const january = (day, seconds = 0) => new Date(Date.UTC(2026, 0, day, -8, 0, seconds)).toISOString();
const times = (length, make) => Array.from({ length }, (_, index) => make(index)).flat();
const holds = (day, resource, items) =>
  cloudEvent('resource.state', 'acme', january(day), { resource, state: 'running', items });
const uses = (day, sku, quantity, dimensions?) => count('acme', january(day), { sku, quantity, dimensions });

const USAGE = {
  'Virtual machines': times(5, (index) => holds(1, `vm-${index}`, { vm: 1 })),
  'Serverless functions': times(1000, (index) => {
    const end = january(5, index + 11).replace('.000', '.9992');
    const run = interval('acme', january(5, index), end, { sku: 'compute', quantity: 2 });
    return [run, { ...count('acme', run.time, { sku: 'requests' }), id: run.id }];
  }),
  'LLM tokens': [
    payment('acme', january(1), '60'),
    uses(5, 'input', 2e6, { model: 'large', project: 'shop' }),
    uses(6, 'output', 3e6, { model: 'large', project: 'shop' }),
    uses(7, 'input', 10e6, { model: 'small', project: 'lab' }),
  ],
  'Object storage': [
    holds(1, 'photos', { stored: 39_000 }),
    holds(11, 'photos', { stored: 70_000 }),
    uses(5, 'egress', 1100),
    uses(5, 'writes', 250_500),
  ],
  'Burstable bandwidth': times(8928, (slot) => {
    const quantity = slot < 446 ? 900 : slot === 5000 ? 140 : 80;
    return count('acme', january(1, slot * 300), { sku: 'transit', quantity });
  }),
  'SaaS with a free tier': [uses(5, 'calls', 1500), uses(20, 'calls', 25_000)],
};
const ALERTS = {
  'LLM tokens': [
    ['cap', 'raised', '2026-01-06'],
    ['low', 'raised', '2026-01-07'],
    ['cap', 'cleared', '2026-02-01'],
  ],
};

test('every recipe is billed', () => {
  expect(recipes.map(([, name]) => name)).toEqual(Object.keys(USAGE));
});

test.each(recipes.map((parts) => parts.slice(1)))('%s', async (name, yaml, total) => {
  const outputs = await bill({ config: parse(yaml), events: USAGE[name], until: january(32, 3600) });
  expect(ofType(outputs, 'invoice.issued').map(({ data }) => data.total)).toEqual([total.replace(',', '')]);
  const alerts = ofType(outputs, 'alert.changed').map(({ data }) => [data.alert, data.status, data.at.slice(0, 10)]);
  expect(alerts).toEqual(ALERTS[name] ?? []);
  expect([...ofType(outputs, 'warning.raised'), ...ofType(outputs, 'event.rejected')]).toEqual([]);
});
