import { expect, onTestFinished, test } from 'vitest';
import { startTestRegistry } from './test-registry.ts';

const record = (...fields) => ({ schema: JSON.stringify({ type: 'record', name: 'Usage', fields }) });

test('asks for credentials, checks compatibility, and keeps its schemas over an outage', async () => {
  const registry = await startTestRegistry({ auth: { username: 'ann', password: 'p:w' } });
  onTestFinished(registry.stop);
  const call = (path, body?, credentials = 'ann:p:w') =>
    fetch(registry.url + path, {
      method: body ? 'POST' : 'GET',
      body: body && JSON.stringify(body),
      headers: { 'content-type': 'application/json', authorization: `Basic ${btoa(credentials)}` },
    });

  expect((await call('/subjects', undefined, 'ann:wrong')).status).toBe(401);
  const { id } = await (await call('/subjects/usage/versions', record())).json();
  expect((await call('/subjects/usage/versions', record({ name: 'a', type: 'int' }))).status).toBe(409);
  expect((await call('/subjects/usage/versions', record({ name: 'a', type: 'int', default: 0 }))).status).toBe(200);

  await registry.stop();
  await expect(call('/subjects')).rejects.toThrow('fetch failed');
  await registry.restart();
  expect(await (await call(`/schemas/ids/${id}`)).json()).toMatchObject(record());
  const other = await (await call('/subjects/other/versions', record({ name: 'b', type: 'long' }))).json();
  expect(other.id).toBeGreaterThan(id + 1);
});
