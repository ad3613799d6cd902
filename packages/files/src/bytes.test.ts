import { gzipSync } from 'node:zlib';
import { expect, it, vi } from 'vitest';
import { loadConfig } from './load-config.ts';
import { starterConfig } from './starter/starter-config.ts';
import { entriesOf, withFile } from './testing.ts';

const handles = vi.hoisted(() => []);
vi.mock('node:fs/promises', async (original) => {
  const { open } = await original();
  return { open: async (path) => handles[handles.push(await open(path)) - 1] };
});

const long = (start) => start + 'name,size\n'.repeat(60_000);

it.each([
  ['a zip archive', () => entriesOf(long('PK\x03\x04'))],
  ['a zip archive in gzip', () => entriesOf(gzipSync(long('PK\x03\x04'), { level: 0 }))],
  ['text with no header', () => entriesOf(long(''))],
  ['CSV with an unknown mapping', () => entriesOf(long(''), { as: 'other' })],
  ['a configuration', () => withFile(long('PK\x03\x04'), loadConfig)],
  ['CSV to start from', () => withFile(long(''), starterConfig)],
])('closes %s that it refuses', async (_, read) => {
  await expect(read()).rejects.toMatchObject({ name: 'FileError' });
  expect(handles.splice(0).map(({ fd }) => fd)).toEqual([-1]);
});
