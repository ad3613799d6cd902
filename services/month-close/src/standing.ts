import { arrearsField } from '@meterline/collections';
import type { ArrearsEvent } from '@meterline/contracts';
import type { BillingShard } from '@meterline/engine';
import { booksKey } from '@meterline/invoicing';
import { json } from '@meterline/state';
import type { Standing } from './announcements.ts';

/** An account that the engine does not know is in good standing. */
export async function standingOf(shard: BillingShard, account: string): Promise<Standing> {
  const { changes = 0, watch } = shard.stateOf(account) ?? {};
  const last = await shard.workspace.load(booksKey(account), arrearsField(changes), json<ArrearsEvent>());
  return {
    sequences: { 'arrears.changed': changes, 'alert.changed': watch?.changes ?? 0 },
    arrears: last?.data,
    raisedAlerts: watch?.raised ?? [],
  };
}
