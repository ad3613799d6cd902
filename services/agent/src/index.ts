export { fleetConfig } from './fleet/config.ts';
export { startFleet } from './fleet/fleet.ts';
export { fleetLedger } from './fleet/ledger.ts';
export { runAgent } from './host/run-agent.ts';
