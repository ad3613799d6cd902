import { expect, test } from 'vitest';
import { createLog } from './log.ts';

function logged(fields, message = 'note') {
  const lines = [];
  createLog('test', 'info', { write: (line) => lines.push(line) }).info(fields, message);
  expect(lines.join()).not.toContain('hunter2');
  return JSON.parse(lines[0]);
}

test('secret fields are blanked', () => {
  const settings = { secrets: ['hunter2'], kafka: { brokers: ['k:1'], sasl: { password: 'hunter2' } } };
  expect(logged({ password: 'hunter2', settings }).settings.kafka).toEqual({ brokers: ['k:1'], sasl: '[redacted]' });
});

test.each([
  ['redis://:hunter2@cache:6379', 'redis://[redacted]@cache:6379'],
  ['https://ann:a@"hunter2@registry/', 'https://[redacted]@registry/'],
  ['redis+sentinel://s/m?sentinelPassword=hunter2&a=1', 'redis+sentinel://s/m?sentinelPassword=[redacted]&a=1'],
])('%s loses its credentials, in fields and in messages', (url, shown) => {
  expect(logged({ url, to: 'ann@example.com' }, `at ${url}`)).toMatchObject({ url: shown, msg: `at ${shown}` });
});

test('an error keeps its message and cause, and not what a client attached', () => {
  const cause = Object.assign(new Error('WRONGPASS'), { command: { name: 'auth', args: ['hunter2'] } });
  const { err } = logged({ err: new TypeError('failed', { cause }) });
  expect(err).toMatchObject({ type: 'TypeError', message: 'failed', cause: { message: 'WRONGPASS' } });
});
