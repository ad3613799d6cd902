import { open } from 'node:fs/promises';
import { gzipSync } from 'node:zlib';
import { expect, it, onTestFinished, vi } from 'vitest';
import { loadConfig } from './load-config.ts';
import { starterConfig } from './starter/starter-config.ts';
import { entriesOf, withFile } from './testing.ts';

const long = (start) => start + 'name,size\n'.repeat(60_000);

it.each([
  ['a zip archive', () => entriesOf(long('PK\x03\x04'))],
  ['a zip archive in gzip', () => entriesOf(gzipSync(long('PK\x03\x04'), { level: 0 }))],
  ['text with no header', () => entriesOf(long(''))],
  ['CSV with an unknown mapping', () => entriesOf(long(''), { as: 'other' })],
  ['a configuration', () => withFile(long('PK\x03\x04'), loadConfig)],
  ['CSV to start from', () => withFile(long(''), starterConfig)],
])('closes %s that it refuses', async (_, read) => {
  // Each file is asked for its size when it is opened.
  const sample = await open(new URL(import.meta.url));
  await sample.close();
  const stat = vi.spyOn(Object.getPrototypeOf(sample), 'stat');
  onTestFinished(() => stat.mockRestore());
  await expect(read()).rejects.toMatchObject({ name: 'FileError' });
  expect(stat.mock.contexts.map(({ fd }) => fd)).toEqual([-1]);
});
