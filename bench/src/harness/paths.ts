// Relative to the bundle, which is in bench/dist.
import { fileURLToPath } from 'node:url';

export const RIVAL_SCRIPT = fileURLToPath(new URL('rival.js', import.meta.url));
export const GATEWAY_SCRIPT = fileURLToPath(new URL('gateway.js', import.meta.url));
export const JAVA_SOURCES = fileURLToPath(new URL('../java', import.meta.url));
export const WITH_PROBE = { NODE_OPTIONS: `--import=${new URL('probe.js', import.meta.url).href}` };
