// Asks `access` as a gateway would, over connections that stay open. It is a thread of its own, so that making the load
// is not timed with the answers. It asks until it gets a message, and then posts them all.
import { Agent, get } from 'node:http';
import { text } from 'node:stream/consumers';
import { parentPort, workerData } from 'node:worker_threads';
import { random } from '../workloads/workload.ts';
import { pace } from './pace.ts';
import { nowMs } from './timing.ts';

export interface GatewayJob {
  url: string;
  accounts: string[];
  everyMs: number;
}

export interface AccessAnswer {
  ms: number;
  allowed: boolean;
}

const { url, accounts, everyMs } = workerData as GatewayJob;
const agent = new Agent({ keepAlive: true });

const ask = (nth: number) =>
  new Promise<AccessAnswer>((resolve, reject) => {
    const startMs = nowMs();
    const path = `/api/v1/accounts/${accounts[random(nth, 0, 1) % accounts.length]}/access?sku=calls`;
    get(url + path, { agent }, (response) => {
      const answer = text(response).then((body) => {
        if (response.statusCode !== 200) throw new Error(`access answered ${response.statusCode}: ${body}`);
        return { ms: nowMs() - startMs, allowed: (JSON.parse(body) as AccessAnswer).allowed };
      });
      resolve(answer);
    }).on('error', reject);
  });

let goesOn = true;
parentPort?.once('message', () => (goesOn = false));
const asked: Promise<AccessAnswer>[] = [];
await pace(
  async (nth) => void asked.push(ask(nth)),
  () => goesOn,
  everyMs,
);
parentPort?.postMessage(await Promise.all(asked));
agent.destroy();
