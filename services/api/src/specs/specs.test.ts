import { expect, test } from 'vitest';
import { ROUTES } from '../routes/index.ts';
import { asyncApi } from './asyncapi.ts';
import { outputEventSchema } from './components.ts';
import { openApi } from './openapi.ts';

// Run with --update to write them anew.
test.each([
  ['openapi.json', () => openApi(ROUTES)],
  ['asyncapi.json', asyncApi],
  ['output-event.schema.json', outputEventSchema],
])('schemas/%s is up to date', async (name, make) => {
  await expect(`${JSON.stringify(make(), null, 2)}\n`).toMatchFileSnapshot(`../../../../schemas/${name}`);
});
