import { fileURLToPath } from 'node:url';

const example = (name: string) => fileURLToPath(new URL(`../../../examples/month/${name}`, import.meta.url));

/** The example month, for tests. */
export const MONTH = { config: example('billing.yaml'), files: [example('usage.jsonl'), example('counts.csv')] };
