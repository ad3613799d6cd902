import { expect, test } from 'vitest';
import { problemsInInfo } from './connect-check.ts';

test.each([
  ['redis_version:6.0.16', [expect.stringContaining('6.2 or newer')]],
  ['redis_version:5.9.0', [expect.stringContaining('6.2 or newer')]],
  ['redis_version:6.2.0', []],
  ['redis_version:10.0.0', []],
  ['role:slave', [expect.stringContaining('replica')]],
  ['', []],
])('judges %j', (line, problems) => {
  expect(problemsInInfo(`# Server\r\n${line}\r\n`)).toEqual(problems);
});
