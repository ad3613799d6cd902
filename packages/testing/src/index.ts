export { type TestEnv, testEnv } from './test-env.ts';
