import type { Price, Subscription } from '@meterline/contracts';
import type { AccountSummary, AccountTerms, Commitments, VersionedConfig } from '@meterline/contracts/responses';
import { Decimal } from '@meterline/money';
import { ActButton } from '../acts/dialog.tsx';
import { dropOwnPrice, setOwnPrice } from '../acts/prices.ts';
import { addSubscription, changePlan, endSubscription } from '../acts/terms.ts';
import { accountUrl, apiUrl } from '../api.ts';
import { brief, date, figure, money, plural, words } from '../format.ts';
import { useLive, useSession } from '../session.ts';
import { Loaded } from '../ui/loaded.tsx';
import { Badge, Card, Empty, type Tone } from '../ui/parts.tsx';
import { PriceText, hasPrice, whereText } from '../ui/price.tsx';
import { Table } from '../ui/table.tsx';

const STATES: Record<AccountTerms['subscriptions'][number]['state'], Tone> = {
  active: 'good',
  upcoming: 'neutral',
  ended: 'neutral',
};

const percent = (share: string) => `${new Decimal(share).times(100).toFixed(1)}%`;

function describe(held: Subscription, currency: string): string {
  const cost = (amount: string) => money(amount, currency);
  switch (held.type) {
    case 'pool':
      return `${figure(held.count)} ${held.sku} all the time`;
    case 'reservation':
      return `${figure(held.count)} ${held.sku} at ${cost(held.rate)} ${held.per === 'month' ? 'a month' : 'an hour'}`;
    case 'commitment':
      return `${figure(held.quantity)} ${held.sku} a period at ${cost(held.rate)}`;
    case 'pack':
      return `${figure(held.quantity)} ${held.sku}`;
    case 'savings-plan':
      return `${cost(held.hourly)} an hour for ${Object.keys(held.rates).join(', ')}`;
    case 'discount':
      return `${held.percent}% off ${held.skus?.join(', ') ?? 'all usage'}`;
    case 'surcharge':
      return `${held.steps.map((step) => `${step.percent}%`).join(', then ')} of usage`;
    case 'license':
      return `${figure(held.quantity)} at first, at ${cost(held.price)} each`;
    case 'one-time':
      return `${figure(held.quantity)} at ${cost(held.price)}`;
    default:
      return cost(held.amount);
  }
}

function Subscriptions({ account, terms }: { account: string; terms: AccountTerms }) {
  const { subscriptions, currency, prices, asOf } = terms;
  const uses = useLive<Commitments>(accountUrl(account, ['commitments'], { limit: 1 })).data?.open ?? [];
  const use = (name: string) =>
    uses
      .filter(({ subscription }) => subscription === name)
      .map(({ type, used, size, remaining, unit, utilisation, coverage }) => (
        <>
          {type === 'pack'
            ? `${brief(remaining)} of ${brief(size)} ${unit} left`
            : `${brief(used)} of ${brief(size)} ${unit}`}
          <small>
            {[
              type === 'pack' ? `${brief(used)} used in this period` : utilisation && `${percent(utilisation)} used`,
              coverage && `covers ${percent(coverage)} of usage`,
            ]
              .filter(Boolean)
              .join(', ')}
          </small>
        </>
      ));
  const add = addSubscription(
    account,
    prices.map(({ sku }) => sku),
    asOf.slice(0, 10),
  );
  return (
    <Card title="Subscriptions" actions={<ActButton act={add} />}>
      {subscriptions.length === 0 ? (
        <Empty title="No subscriptions">All usage is billed on demand, or under the plan.</Empty>
      ) : (
        <Table
          label="Subscriptions"
          rows={subscriptions}
          columns={[
            {
              title: 'Subscription',
              cell: ({ name, state, config }) => (
                <>
                  <strong>{name}</strong> <Badge tone={STATES[state]}>{words(state)}</Badge>
                  <small>
                    {words(config.type)}: {describe(config, currency)}
                  </small>
                </>
              ),
            },
            {
              title: 'Term',
              wide: true,
              cell: ({ config: { start, months, renew } }) =>
                `${months ? `${plural(months, 'month')} from` : 'From'} ${date(start)}${renew ? ', renews' : ''}`,
            },
            { title: 'This period', cell: ({ name }) => use(name) },
            {
              title: 'End',
              action: true,
              cell: ({ name, state }) =>
                state !== 'ended' && (
                  <ActButton act={endSubscription(account, name)} label="End" name={`End ${name}`} />
                ),
            },
          ]}
        />
      )}
    </Card>
  );
}

type Priced = AccountTerms['prices'][number];

/** The API gives units of time and the default unit in the plural, and a price is for one. */
const perOf = ({ measure, unit }: Priced) =>
  measure === 'time' || measure === 'duration' || unit === 'units' ? unit.slice(0, -1) : unit;

function Prices({ account, terms: { plan, prices, currency } }: { account: string; terms: AccountTerms }) {
  const isAdmin = useSession().scopes.includes('admin');
  const plans = Object.keys(
    useLive<VersionedConfig>(isAdmin ? apiUrl(['catalog']) : undefined).data?.config.plans ?? {},
  );
  const rows = prices.flatMap((of): { of: Priced; where?: string; price: Price | null }[] => [
    { of, price: of.pricing },
    ...(of.pricing?.rates ?? []).map((rate) => ({
      of,
      where: whereText(rate.where),
      price: hasPrice(rate) ? rate : { ...of.pricing, ...rate },
    })),
  ]);
  const acts = ({ sku, pricing, measure, source }: Priced, per: string) => (
    <span class="row">
      {source === 'own' && (
        <ActButton act={dropOwnPrice(account, sku)} label="Remove" name={`Remove the own price of ${sku}`} />
      )}
      <ActButton
        act={setOwnPrice(account, sku, pricing ?? {}, { currency, per, isTime: measure === 'time' })}
        label="Edit"
        name={`Edit ${sku}`}
      />
    </span>
  );
  return (
    <Card
      title="Prices in force"
      note={plan === null ? 'On no plan' : `On the plan ${plan}`}
      actions={plans.length > 0 && <ActButton act={changePlan(account, plans, plan)} />}
    >
      <Table
        label="Prices in force"
        rows={rows}
        level={({ where }) => (where ? 1 : 0)}
        columns={[
          {
            title: 'SKU',
            cell: ({ of, where }) =>
              where ?? (
                <>
                  <strong>{of.sku}</strong> {of.source === 'own' && <Badge tone="neutral">Own price</Badge>}
                  <small class="narrow">per {perOf(of)}</small>
                </>
              ),
          },
          { title: 'Per', wide: true, cell: ({ of, where }) => !where && perOf(of) },
          {
            title: 'Price',
            cell: ({ of: { until }, where, price }) => (
              <>
                <PriceText of={price} currency={currency} />
                {until && !where && <small>Until {date(until)}</small>}
              </>
            ),
          },
          { title: 'Edit', action: true, cell: ({ of, where }) => !where && acts(of, perOf(of)) },
        ]}
      />
    </Card>
  );
}

export function TermsTab({ account: { account } }: { account: AccountSummary }) {
  return (
    <Loaded from={useLive<AccountTerms>(accountUrl(account, ['terms']))}>
      {(terms) => (
        <>
          <Prices account={account} terms={terms} />
          <Subscriptions account={account} terms={terms} />
        </>
      )}
    </Loaded>
  );
}
