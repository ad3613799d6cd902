import type { InvoiceHold } from '@meterline/contracts/responses';
import { ActButton } from './dialog.tsx';
import { approveInvoice, holdInvoice, liftHold, type Payer } from './money.ts';

/** Holds an account's next invoice, or ends the hold that it has. */
export function HoldButton({ account, currency, hold }: Payer & { hold: InvoiceHold | null }) {
  const act = (!hold ? holdInvoice : hold.since ? approveInvoice : liftHold)({ account, currency });
  return <ActButton act={act} name={`${act.title}: ${account}`} />;
}
