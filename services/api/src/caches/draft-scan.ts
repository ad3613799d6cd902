// Every account's bill so far. Each takes running the engine, so they are worked out in the background and kept.
import { setTimeout as sleep } from 'node:timers/promises';
import type { DraftRow } from '@meterline/contracts/responses';
import { accountNames, visitAccounts, type AccountView } from '@meterline/engine';
import { Decimal } from '@meterline/money';
import type { Backend } from '../backends/backend.ts';

const FRESH_MS = 1000;
/** A survey is kept this many times as long as it took, so that surveying takes a bounded share of the process. */
const FRESH_SURVEYS = 10;
const WAIT_MS = 1500;
/** A total that differs from the last invoice's by more than this part of it is a jump. */
const JUMP = '0.5';

export type ScannedBill = Omit<DraftRow, 'problems'>;

interface Round {
  bills: ScannedBill[];
  surveyed: number;
  of: number;
  asOf: string;
}

async function billsOf(view: AccountView): Promise<ScannedBill[]> {
  const { account, invoices, unpricedSkus } = view.summary();
  const [last] = await view.invoices([invoices]);
  const lastTotal = last?.data.total ?? null;
  const [draft, live] = [await view.draft(), await view.liveBill()];
  const row = (
    state: DraftRow['state'],
    bill: typeof live | NonNullable<typeof draft>,
    total: Decimal,
  ): ScannedBill => {
    const change = total.minus(lastTotal ?? total);
    // An open period is still growing, so only a rise says anything.
    const jump = (state === 'open' ? change : change.abs()).gt(new Decimal(lastTotal ?? 0).abs().times(JUMP));
    const meters = bill.lines.flatMap((line) => line.meters);
    const unpriced = [...new Set([...unpricedSkus, ...meters.flatMap(({ sku, unpriced }) => (unpriced ? [sku] : []))])];
    const { currency, periodStart, periodEnd } = bill;
    return {
      account,
      state,
      currency,
      periodStart,
      periodEnd,
      total: total.toFixed(view.terms.digits),
      lastTotal,
      jump,
      unpricedSkus: unpriced,
    };
  };
  const soFar = new Decimal(live.total).plus(live.accrued.total);
  const open = live.lines.length + live.accrued.lines.length > 0 ? [row('open', live, soFar)] : [];
  return draft ? [row('ended', draft, new Decimal(draft.total)), ...open] : open;
}

export class DraftScan {
  private finished: Round | undefined;
  private staleAtMs = 0;
  private running: { round: Round; done: Promise<void> } | undefined;
  private isClosed = false;

  constructor(private readonly backend: Backend) {}

  /** The last whole survey, or the first as far as it has come. */
  async read(): Promise<Round> {
    if (this.finished && performance.now() < this.staleAtMs) return this.finished;
    const running = this.running ?? this.start();
    await Promise.race([running.done, sleep(WAIT_MS, undefined, { ref: false })]);
    return this.finished ?? running.round;
  }

  close(): void {
    this.isClosed = true;
  }

  private start() {
    const round: Round = { bills: [], surveyed: 0, of: 0, asOf: new Date().toISOString() };
    const done = this.run(round).finally(() => (this.running = undefined));
    done.catch(() => undefined); // Whoever still waits is told, and the next reader begins again.
    return (this.running = { round, done });
  }

  private async run(round: Round): Promise<void> {
    const startMs = performance.now();
    const { views } = this.backend;
    const names = await accountNames(views);
    round.of = names.length;
    await visitAccounts(views, names, async (view) => {
      if (this.isClosed) throw new Error('the server is stopping');
      round.bills.push(...(await billsOf(view)));
      round.surveyed++;
    });
    const endMs = performance.now();
    this.finished = round;
    this.staleAtMs = endMs + Math.max(FRESH_MS, FRESH_SURVEYS * (endMs - startMs));
  }
}
