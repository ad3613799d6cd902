import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { tempFolder } from '@meterline/testing';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';

test.runIf(process.platform === 'linux')("a process's peak memory leaves out its parent's", () => {
  const folder = tempFolder();
  const [outfile, BENCH_RSS_FILE] = [join(folder, 'probe.cjs'), join(folder, 'rss')];
  const probe = fileURLToPath(new URL('probe.ts', import.meta.url));
  buildSync({ entryPoints: [probe], outfile, bundle: true, platform: 'node' });
  const heldByParent = Buffer.alloc(256e6, 1);

  execFileSync(process.execPath, [outfile], { env: { BENCH_RSS_FILE } });

  const peak = Number(readFileSync(BENCH_RSS_FILE, 'utf8'));
  expect(peak).toBeGreaterThan(0);
  expect(peak).toBeLessThan(heldByParent.length);
});
