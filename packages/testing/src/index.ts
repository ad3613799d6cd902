export { tempFolder } from './temp-folder.ts';
export { testEnv } from './test-env.ts';
export { startTestRegistry } from './test-registry.ts';
