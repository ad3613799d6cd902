import type { ArrearsStatus } from '@meterline/contracts';
import type { AccountSummary, Timeline, TimelineEntry } from '@meterline/contracts/responses';
import type { ComponentChildren } from 'preact';
import { accountUrl } from '../api.ts';
import { brief, isZero, money } from '../format.ts';
import { href, useRoute } from '../router.ts';
import { useLive } from '../session.ts';
import { Loaded, Pager } from '../ui/loaded.tsx';
import { Card, Empty, Time, type Tone } from '../ui/parts.tsx';
import { ARREARS_STEPS } from './payments.tsx';

const CHANGES_LISTED = 6;

function titleOf(account: string, entry: TimelineEntry): readonly [title: ComponentChildren, tone: Tone] {
  const { number, invoice, status, text } = entry;
  const linkTo = (to: number | undefined, label: string) => (
    <a href={href(['accounts', account, 'invoices', to ?? ''])}>
      {label} {to}
    </a>
  );
  switch (entry.kind) {
    case 'edit':
      return ['Configuration changed', 'neutral'];
    case 'invoice':
      return [[linkTo(number, 'Invoice'), `, ${status}`], status === 'overdue' ? 'bad' : 'neutral'];
    case 'credit_note':
      return [[`Credit note ${number} for `, linkTo(invoice, 'invoice')], 'neutral'];
    case 'payment':
      return [invoice ? ['Payment of ', linkTo(invoice, 'invoice')] : 'Payment', 'good'];
    case 'refund':
      return ['Refund', 'warn'];
    case 'charge':
      return ['Charge added', 'neutral'];
    case 'hold':
      return ['Invoice held', 'warn'];
    case 'approval':
      return [number ? ['Approval of ', linkTo(number, 'invoice')] : 'Approval', 'good'];
    case 'reissue':
      return [['Reissue of ', linkTo(invoice, 'invoice'), number && [' as ', linkTo(number, 'invoice')]], 'neutral'];
    case 'discard':
      return ['Account discarded', 'warn'];
    case 'arrears':
      return ARREARS_STEPS[status as ArrearsStatus];
    case 'alert':
      return [`Alert ${text} ${status}`, status === 'raised' ? 'warn' : 'good'];
  }
}

function Entry({ account: { account, currency }, of }: { account: AccountSummary; of: TimelineEntry }) {
  const { kind, at, amount, status, text, by, changes = [] } = of;
  const [title, tone] = titleOf(account, of);
  const shown = amount !== undefined && !(kind === 'arrears' && isZero(amount));
  return (
    <li class={tone}>
      <div class="row spread">
        <strong>{title}</strong>
        {shown && <span class="number">{kind === 'alert' ? brief(amount) : money(amount, currency)}</span>}
      </div>
      <small class="name">
        <Time at={at} />
        {status === 'waiting' && ', dated ahead'}
        {by && ` by ${by}`}
        {text && kind !== 'alert' && ` · ${text}`}
      </small>
      {changes.slice(0, CHANGES_LISTED).map((change) => (
        <small class="name">{change}</small>
      ))}
    </li>
  );
}

export function TimelineTab({ account }: { account: AccountSummary }) {
  const page = useLive<Timeline>(accountUrl(account.account, ['timeline'], { cursor: useRoute().query.cursor }));
  return (
    <Card title="Timeline" actions={<a href={href(['problems'], { account: account.account })}>Its problems</a>}>
      <Loaded from={page}>
        {({ entries, next }) =>
          entries.length === 0 ? (
            <Empty title="Nothing has happened yet">Changes, invoices, payments and arrears are listed here.</Empty>
          ) : (
            <>
              <ol class="timeline inset">
                {entries.map((entry) => (
                  <Entry account={account} of={entry} />
                ))}
              </ol>
              <Pager next={next} />
            </>
          )
        }
      </Loaded>
    </Card>
  );
}
