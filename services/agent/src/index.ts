// Producers that ship with Meterline: one meters this host, and one simulates a fleet for `meterline dev`. Both only
// send events.
export { fleetConfig } from './fleet/config.ts';
export { startFleet } from './fleet/fleet.ts';
export { fleetLedger } from './fleet/ledger.ts';
export { runAgent } from './host/run-agent.ts';
