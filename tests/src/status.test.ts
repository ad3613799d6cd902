import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { registerPipelineMetrics, topicsOf } from '@meterline/deployment';
import { createLog, createMetrics } from '@meterline/runtime';
import { findTool } from '@meterline/servers';
import { tempFolder } from '@meterline/testing';
import { expect, test, vi } from 'vitest';
import { parse } from 'yaml';

const INFRA = new URL('../../infra/', import.meta.url);
const read = (path) => readFileSync(new URL(path, INFRA), 'utf8');
const PROMTOOL = await findTool('promtool');
const promtool = (...args) => execFileSync(PROMTOOL, args, { cwd: new URL('prometheus', INFRA), encoding: 'utf8' });

test('the scrape configuration is valid, and every alert is tested and documented', () => {
  expect(promtool('check', 'config', 'prometheus.yml')).toContain('SUCCESS');
  expect(promtool('test', 'rules', 'alerts.test.yml')).toContain('SUCCESS');
  for (const { alert } of parse(read('prometheus/alerts.yml')).groups[0].rules) {
    expect(read('prometheus/alerts.test.yml')).toContain(`alertname: ${alert}\n`);
    expect(read('../docs/operations.md')).toContain(alert);
  }
});

test("the dashboard's queries are valid PromQL", () => {
  const folder = tempFolder();
  const targets = JSON.parse(read('grafana/meterline.json')).panels.flatMap((panel) => panel.targets);
  const rules = targets.map(({ expr }, at) => ({ record: `r${at}`, expr: expr.replace('$__rate_interval', '5m') }));
  writeFileSync(join(folder, 'rules.yml'), JSON.stringify({ groups: [{ name: 'dashboard', rules }] }));
  expect(promtool('check', 'rules', join(folder, 'rules.yml'))).toContain(`${rules.length} rules found`);
});

test.each([
  ['never answers', () => new Promise(() => undefined)],
  ['fails', () => Promise.reject(new Error('down'))],
])('when a server %s, scrapes say so, and do not pile up requests', async (_, answer) => {
  const offsets = vi.fn(answer);
  const metrics = createMetrics();
  const [settings, log] = [{ namespace: 'm' }, createLog('test', 'silent')];
  registerPipelineMetrics(metrics, { settings, log, topics: topicsOf('m'), kafka: { offsets } });
  for (const text of await Promise.all([metrics.metrics(), metrics.metrics()])) {
    expect(text.match(/^meterline_.*/gm)).toEqual(['meterline_status_up{deployment="m"} 0']);
  }
  expect(offsets).toHaveBeenCalledTimes(2);
});
