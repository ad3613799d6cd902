import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempFolder } from '@meterline/testing';
import { expect, test } from 'vitest';
import { count, meterline } from './support/index.ts';

test('bill reads a configuration in --encoding, and tells apart rejections from one line', async () => {
  const folder = tempFolder();
  const config = join(folder, 'billing.yaml');
  writeFileSync(config, 'skus: { café: { measure: sum, price: "2" } }', 'latin1');
  const events = ['-1', '1', '-2', '-2'].map((quantity) =>
    count('a', '2026-01-05T00:00:00Z', { sku: 'café', quantity }),
  );
  const input = JSON.stringify(events).replaceAll('é', '\\u00e9');
  const { stdout } = await meterline(['bill', '--config', config, '--encoding', 'latin1', '--format', 'json', '-'], {
    input,
  });
  const outputs = stdout.trim().split('\n').map(JSON.parse);
  expect(outputs.map(({ data }) => data.total ?? data.origin.nth)).toEqual([undefined, 3, 4, '2.00']);
  expect(new Set(outputs.map(({ id }) => id)).size).toBe(4);
});
