import type { InvoiceStatus } from '@meterline/contracts';
import type { AccountSummary } from '@meterline/contracts/responses';
import type { ComponentChildren } from 'preact';
import { useEffect } from 'preact/hooks';
import { here, href } from '../router.ts';
import { brief, dateTime, figure, money, offset, words } from '../format.ts';

export type Tone = 'good' | 'warn' | 'bad' | 'neutral';
export type Link = readonly [label: string, href: string];

interface Titled {
  title: string;
  children?: ComponentChildren;
}

export function useTitle(title: string): void {
  useEffect(() => void (document.title = `${title} · Meterline`), [title]);
}

interface HeadingProps extends Titled {
  crumbs?: readonly Link[];
  badge?: ComponentChildren;
  actions?: ComponentChildren;
}

export function Heading({ title, crumbs, badge, actions, children }: HeadingProps) {
  useTitle(title);
  return (
    <header class="heading row spread">
      <div>
        {crumbs && crumbs.length > 0 && (
          <nav class="crumbs" aria-label="Breadcrumbs">
            {crumbs.map(([label, href], index) => (
              <>
                {index > 0 && <span aria-hidden="true">/</span>}
                <a href={href}>{label}</a>
              </>
            ))}
          </nav>
        )}
        <div class="row">
          <h1>{title}</h1>
          {badge}
        </div>
        {children && <p>{children}</p>}
      </div>
      {actions && <div class="row">{actions}</div>}
    </header>
  );
}

interface CardProps extends Titled {
  note?: ComponentChildren;
  actions?: ComponentChildren;
}

export function Card({ title, note, actions, children }: CardProps) {
  return (
    <section class="card" aria-label={title}>
      <header class="row spread">
        <div>
          <h2>{title}</h2>
          {note && <small>{note}</small>}
        </div>
        {actions && <div class="row">{actions}</div>}
      </header>
      {children}
    </section>
  );
}

export function Stat(props: { label: string; value: string; note?: ComponentChildren; tone?: Tone | undefined }) {
  return (
    <div>
      <dt>{props.label}</dt>
      <dd class={`value ${props.tone ?? ''}`}>{props.value}</dd>
      {props.note && (
        <dd>
          <small>{props.note}</small>
        </dd>
      )}
    </div>
  );
}

export const Badge = ({ tone, children }: { tone: Tone; children: ComponentChildren }) => (
  <span class={`badge ${tone}`}>{children}</span>
);

export const Notice = ({ tone, title, action, children }: Titled & { tone: Tone; action?: ComponentChildren }) => (
  <div class={`notice row spread ${tone}`} role={tone === 'bad' ? 'alert' : 'status'}>
    <p>
      <strong>{title}</strong> {children}
    </p>
    {action}
  </div>
);

export const Empty = ({ title, children }: Titled) => (
  <p class="empty">
    <strong>{title}</strong>
    {children}
  </p>
);

export const Time = ({ at, format = dateTime }: { at: string; format?: (instant: string) => string }) => (
  <time dateTime={at} title={`${dateTime(at)} ${offset(at)}`}>
    {format(at)}
  </time>
);

interface ChoicesProps {
  look: 'tabs' | 'segments';
  label: string;
  links: readonly (readonly [...Link, current: boolean])[];
}

export const Choices = ({ look, label, links }: ChoicesProps) => (
  <nav class={look} aria-label={label}>
    {links.map(([text, href, current]) => (
      <a href={href} aria-current={current ? 'page' : undefined}>
        {text}
      </a>
    ))}
  </nav>
);

/** A link that looks like a button, and is greyed out where there is nowhere to go. */
export const Step = ({ to, children }: { to: string | false | null | undefined; children: ComponentChildren }) => (
  <a class="button" role="link" href={to || undefined} aria-disabled={to ? undefined : true}>
    {children}
  </a>
);

/** A long quantity is shortened, and has all its digits in its title. */
export const Quantity = ({ of }: { of: string }) => <span title={figure(of)}>{brief(of)}</span>;

export const Price = ({ of, currency }: { of: string; currency: string }) => (
  <span title={money(of, currency)}>{brief(of, (value) => money(value, currency), 8)}</span>
);

export const STATUSES: Record<AccountSummary['status'], readonly [label: string, tone: Tone]> = {
  good: ['Good standing', 'good'],
  grace: ['In grace', 'warn'],
  frozen: ['Frozen', 'bad'],
  released: ['Released', 'neutral'],
};

export const Status = ({ of }: { of: AccountSummary['status'] }) => (
  <Badge tone={STATUSES[of][1]}>{STATUSES[of][0]}</Badge>
);

export const INVOICE_TONES: Record<InvoiceStatus, Tone> = {
  open: 'neutral',
  overdue: 'bad',
  paid: 'good',
  credited: 'neutral',
};

export const InvoiceBadge = ({ of }: { of: InvoiceStatus }) => <Badge tone={INVOICE_TONES[of]}>{words(of)}</Badge>;

export const AccountLink = ({ to }: { to: string }) => <a href={href(['accounts', to])}>{to}</a>;

interface PickerProps {
  label: string;
  /** The key of the page's query that it sets. */
  name: string;
  value: string;
  options: readonly (readonly [value: string, text: string])[];
}

export const Picker = ({ label, name, value, options }: PickerProps) => (
  <select
    aria-label={label}
    value={value}
    onChange={({ currentTarget }) => location.assign(here({ [name]: currentTarget.value, cursor: undefined }))}
  >
    {options.map(([key, text]) => (
      <option value={key}>{text}</option>
    ))}
  </select>
);

/** The filters in force, each as a link that lifts it. */
export const Filters = ({ of }: { of: Record<string, string | undefined> }) => (
  <>
    {Object.entries(of).map(
      ([name, value]) =>
        value && (
          <a class="button" href={here({ [name]: undefined, cursor: undefined })} title="Remove this filter">
            <span class="muted">{name}:&nbsp;</span>
            <span class="clipped">{value}</span>&ensp;×
          </a>
        ),
    )}
  </>
);

export const NoSuchPage = () => (
  <Empty title="There is no such page">
    Check the address, or go to <a href="#/">the start</a>.
  </Empty>
);
