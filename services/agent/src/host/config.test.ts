import { readFileSync } from 'node:fs';
import { parseDocument } from '@meterline/files';
import { expect, test } from 'vitest';
import { readAgentConfig } from './config.ts';

const read = (text) => parseDocument(text, 'agent.yaml', readAgentConfig);

test.each([
  ['host: a', /the configuration meters nothing/],
  ['host: a\nproceses: []', /agent.yaml:2: proceses is not a known key; the nearest valid key is "processes"/],
  ['cgroups: [{ path: a }]', /cgroups\[0\] must have either an account or one \{account\}/],
  ['cgroups: [{ path: "{account}", account: b }]', /either an account or/],
  ['cgroups: [{ path: ../a, account: b }]', /path must name cgroups below cgroupRoot/],
  ['cgroups: [{ path: "a/**", account: b }]', /may only have the wildcards/],
  ['cgroups: [{ path: "{a}-{a}", account: b }]', /path has \{a\} twice/],
  [
    'processes: [{ account: a, command: x }, { account: a, command: y, labels: { b: c } }]',
    /processes\[1\].labels differ/,
  ],
  ['processes: [{ account: a }]', /must have a user, a command or both/],
  ['processes:\n  - account: a\n    command: "("', /agent.yaml:3: processes\[0\].command must be a regular expression/],
  ['processes: [{ account: a, user: no-such-user }]', /user is "no-such-user", whom `id` does not find/],
  ['memoryUnit: gigs', /memoryUnit must be B, MB, MiB, GB or GiB/],
  ['memorySku: cpu', /memorySku must differ from cpuSku/],
])('%j is refused', (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test('a user may be a name or an id', () => {
  const { processes } = read('processes: [{ account: a, user: root }, { account: b, user: 1234 }]');
  expect(processes).toMatchObject([
    { uid: 0, resource: 'root' },
    { uid: 1234, resource: '1234' },
  ]);
});

test("the example and the guide's configuration are valid", () => {
  const text = (path) => readFileSync(new URL(`../../../../${path}`, import.meta.url), 'utf8');
  const [, guide] = /```yaml\n(cgroups:[^]*?)```/.exec(text('docs/producing.md'));
  expect(read(guide).processes).toMatchObject([{ uid: 1001, account: 'globex' }]);
  expect(read(text('examples/agent.yaml')).cgroups).toHaveLength(2);
});
