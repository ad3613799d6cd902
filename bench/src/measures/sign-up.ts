import type { Lab } from '../harness/lab.ts';
import { median, percentile, secondsOf } from '../harness/timing.ts';
import type { Figures } from '../results.ts';

export const SIGN_UP_SIZES = [5000, 500_000];

const [WARM_UP, REQUESTS] = [20, 200];
const ACCOUNT = { plan: 'pro', dueDays: 14, billTo: { name: 'An Example Ltd' } };

const nameOf = (index: number) => `account-${String(index).padStart(7, '0')}`;

/** Times requests one after another, over HTTP, with both workers running. */
export function measureSignUp(lab: Lab, accounts: number): Promise<Figures> {
  return lab.withStack(async (stack) => {
    const entries = Array.from({ length: accounts }, (_, index) => [nameOf(index), ACCOUNT]);
    const config = {
      skus: { vm: { price: '1' } },
      plans: { pro: {} },
      accounts: Object.fromEntries(entries) as object,
    };
    const applySeconds = await secondsOf(() => stack.apply(config));
    stack.startWorkers();
    await stack.settle();
    const url = await stack.start(['api']).url();

    async function ask(path: string, body?: string): Promise<void> {
      const request =
        body === undefined ? {} : { method: 'PUT', body, headers: { 'content-type': 'application/json' } };
      const response = await fetch(`${url}/api/v1/accounts${path}`, request);
      const text = await response.text();
      if (!response.ok) throw new Error(`the API answered ${response.status}: ${text}`);
    }

    async function timed(name: string, request: (index: number) => Promise<void>): Promise<Figures> {
      const times: number[] = [];
      for (let index = 0; index < WARM_UP + REQUESTS; index++)
        times.push(1000 * (await secondsOf(() => request(index))));
      times.splice(0, WARM_UP);
      return { [`${name}MedianMs`]: median(times), [`${name}P99Ms`]: percentile(times, 0.99) };
    }

    const spread = (index: number) => nameOf((index * 7919) % accounts);
    const figures = {
      applySeconds,
      firstPageSeconds: await secondsOf(() => ask('?limit=50')),
      ...(await timed('write', (index) => ask(`/new-${index}/config`, JSON.stringify(ACCOUNT)))),
      ...(await timed('read', (index) => ask(`/${spread(index)}/config`))),
      ...(await timed('page', (index) => ask(`?limit=50&cursor=${Buffer.from(spread(index)).toString('base64url')}`))),
      ...(await timed('search', (index) => ask(`?limit=50&search=${spread(index).slice(-5)}`))),
    };
    await stack.settle();
    await ask(`/new-${WARM_UP + REQUESTS - 1}`);
    return figures;
  });
}
