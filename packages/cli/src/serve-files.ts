import { FileResults, serveApi } from '@meterline/api';
import { readSettings } from '@meterline/deployment';
import { createLog, createMetrics, untilStopped } from '@meterline/runtime';
import { billFiles, type FileRun } from './bill-files.ts';
import { print } from './terminal.ts';

/** Bills files, then serves the results read-only on loopback until it is stopped. */
export async function serveFiles(files: readonly string[], run: Omit<FileRun, 'onEvent' | 'withRecords'>) {
  const { port } = readSettings({ METERLINE_PORT: process.env.METERLINE_PORT });
  const results = new FileResults();
  const onEvent = results.add.bind(results);
  const { config, pipeline, clean } = await billFiles(files, { ...run, withRecords: true, onEvent });
  const stopped = untilStopped();
  const server = await serveApi({
    backend: results.backend(config, pipeline),
    grants: [],
    host: '127.0.0.1',
    port: port ?? 0,
    log: createLog('bill', 'warn'),
    metrics: createMetrics(),
  });
  await print(`The dashboard is at ${server.url} (Ctrl-C stops it)`);
  await stopped;
  await server.close();
  if (!clean) process.exitCode = 1;
}
