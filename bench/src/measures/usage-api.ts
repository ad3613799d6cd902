import type { AccountView } from '@meterline/engine';
import type { Stack } from '@meterline/tests';
import { isoTime } from '../workloads/workload.ts';

/** Starts the API. Gives a way to ask it for the quantity that an account has used in the hour around `at`. */
export async function startUsageApi(stack: Stack, at: number): Promise<(account: string) => Promise<number>> {
  const url = await stack.start(['api']).url();
  const query = new URLSearchParams({ granularity: 'hour', from: isoTime(at), to: isoTime(at + 1) });
  return async (account) => {
    const response = await fetch(`${url}/api/v1/accounts/${account}/usage?${query}`);
    const body = await response.text();
    if (!response.ok) throw new Error(`the API answered ${response.status}: ${body}`);
    const { buckets } = JSON.parse(body) as { buckets: Awaited<ReturnType<AccountView['usage']>> };
    return Number(buckets[0]?.meters[0]?.quantity ?? 0);
  };
}
