export { fleetConfig } from './fleet/config.ts';
export { startFleet, type Fleet, type FleetOptions } from './fleet/fleet.ts';
export { fleetLedger } from './fleet/ledger.ts';
export { runAgent } from './host/run-agent.ts';
