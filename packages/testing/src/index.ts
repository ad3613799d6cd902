export { tempFolder } from './temp-folder.ts';
export { type TestEnv, testEnv } from './test-env.ts';
export { startTestRegistry, type TestRegistry } from './test-registry.ts';
