// What a gateway asks on its request path, kept as one small record for each account that is denied anything.
import type { Access } from '@meterline/contracts/responses';
import { json, type Reader } from '@meterline/state';
import type { CollectedAccount } from './state.ts';

/** The key whose fields are accounts. */
export const ACCESS = 'access';

/** `frozen`, `released`, `ended`, or `alert:` and the alert's name. With a `sku`, it denies only that. */
interface Denial {
  reason: string;
  sku?: string | undefined;
}

export function saveAccess({ name, state, workspace }: CollectedAccount): void {
  const { status, ended, watch } = state;
  const denials: Denial[] = [
    ...(status === 'frozen' || status === 'released' ? [{ reason: status }] : []),
    ...(ended ? [{ reason: 'ended' }] : []),
    ...(watch?.raised ?? []).flatMap(({ alert, sku, block }) => (block ? [{ reason: `alert:${alert}`, sku }] : [])),
  ];
  if (denials.length > 0) workspace.put(ACCESS, name, denials);
  else if (state.restricted) workspace.delete(ACCESS, name);
  state.restricted = denials.length > 0 || undefined;
}

/** An account that is not known is allowed: its first usage opens it. */
export async function readAccess(monthClose: Reader, account: string, sku?: string): Promise<Access> {
  const [text] = await monthClose.get(ACCESS, [account]);
  const denials = text ? json<Denial[]>().decode(text) : [];
  const reasons = denials.filter((one) => one.sku === undefined || one.sku === sku).map(({ reason }) => reason);
  return { allowed: reasons.length === 0, reasons };
}
