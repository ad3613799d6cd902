import { randomBytes } from 'node:crypto';

type Setting = 'KAFKA_BROKERS' | 'REDIS_URL' | 'NAMESPACE' | 'SECRET';

export type TestEnv = Record<string, string | undefined> & Record<`METERLINE_${Setting}`, string>;

/** The process's environment, which names the test servers, with a namespace and a secret that no other test has. */
export function testEnv(overrides: Record<string, string | undefined> = {}): TestEnv {
  const { METERLINE_KAFKA_BROKERS, METERLINE_REDIS_URL } = process.env;
  if (!METERLINE_KAFKA_BROKERS || !METERLINE_REDIS_URL) {
    throw new Error('No test servers are running: they are started for files named *.integration.test.ts');
  }
  return {
    ...process.env,
    METERLINE_KAFKA_BROKERS,
    METERLINE_REDIS_URL,
    METERLINE_NAMESPACE: `test-${randomBytes(6).toString('hex')}`,
    METERLINE_SECRET: randomBytes(32).toString('hex'),
    ...overrides,
  };
}
