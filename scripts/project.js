import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));
export const manifest = JSON.parse(readFileSync(`${root}package.json`, 'utf8'));

/** The source of each `meterline/<name>`. */
export const libraries = {
  producer: 'packages/producer/src/index.ts',
  consumer: 'packages/consumer/src/index.ts',
  engine: 'packages/engine/src/public.ts',
};
