// The worker that gives the usage topic to the metering engine, ticks the clock, and writes the feed; and resharding.
// The rules are the engine's.
export { advanceClock } from './manual-clock.ts';
export { WindowingProcessor } from './processor.ts';
export { startWindowing } from './service.ts';
export { reshard } from './reshard/reshard.ts';
export { KEYS_BY_ACCOUNT, checkDrained } from './reshard/move-state.ts';
