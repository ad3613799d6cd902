import { expect, test } from 'vitest';
import { parseRedisUrl } from './connect-url.ts';

const at = (host, port) => ({ host, port });

test.each([
  ['redis://cache', { kind: 'server', tls: false, nodes: [at('cache', 6379)], db: 0, password: undefined }],
  [
    'rediss://ann:p%2Fw:d@x@[::1]:7000/3',
    { tls: true, nodes: [at('::1', 7000)], username: 'ann', password: 'p/w:d@x', db: 3 },
  ],
  ['redis://:pw@cache/', { username: undefined, password: 'pw', db: 0 }],
  ['rediss+cluster://a:1,b', { kind: 'cluster', tls: true, nodes: [at('a', 1), at('b', 6379)] }],
  [
    'redis+sentinel://:pw@a,b:2/main/4?sentinelUsername=u&sentinelPassword=s+%26=',
    { nodes: [at('a', 26379), at('b', 2)], masterName: 'main', db: 4, sentinelUsername: 'u', sentinelPassword: 's+&=' },
  ],
])('reads %s', (url, expected) => {
  expect(parseRedisUrl(url)).toMatchObject(expected);
});

test.each([
  ['http://:hunter2@cache', 'expected redis'],
  ['redis://:hunter2/x@cache', 'percent-encode'],
  ['redis://:hunter2#x@cache', 'percent-encode'],
  ['redis://hunter2:1?x@cache', 'only parameters'],
  ['redis://:hunter2%@cache', 'broken % escape'],
  ['redis://hunter2@cache', ':PASSWORD@'],
  ['redis://:hunter2@cache:70000', 'port of 1 to 65535'],
  ['redis://:hunter2@', 'HOST or HOST:PORT'],
  ['redis://:hunter2@a,b', 'several servers'],
  ['redis://cache/hunter2', 'not a number'],
  ['redis://cache/1/2', 'not a number'],
  ['redis://cache?password=hunter2', 'only parameters'],
  ['redis+sentinel://:hunter2@cache', 'master name'],
])('refuses %s without quoting it', (url, cause) => {
  expect(() => parseRedisUrl(url)).toThrow(cause);
  expect(() => parseRedisUrl(url)).not.toThrow('hunter2');
});
