// What tests share, and the reference model with its properties. The model shares no code with the engine.
export { tempFolder } from './temp-folder.ts';
export { testEnv } from './test-env.ts';
export { startTestRegistry } from './test-registry.ts';
