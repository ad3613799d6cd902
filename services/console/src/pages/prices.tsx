import type { ConfigHistory } from '@meterline/acts';
import type { Catalog, Price, PriceList, Sku } from '@meterline/contracts';
import type { VersionedConfig } from '@meterline/contracts/responses';
import { ActButton } from '../acts/dialog.tsx';
import { editListPrice, rollBack, type Path } from '../acts/prices.ts';
import { apiUrl } from '../api.ts';
import { figure, money } from '../format.ts';
import { useRoute } from '../router.ts';
import { useLive, useSession } from '../session.ts';
import { Loaded, Pager } from '../ui/loaded.tsx';
import { Badge, Card, Empty, Heading, Time } from '../ui/parts.tsx';
import { PriceText, whereText } from '../ui/price.tsx';
import { Table } from '../ui/table.tsx';

const CHANGES_LISTED = 4;

interface Row {
  sku: string;
  /** Describes the rate or dated change that this is. Empty for the SKU's base price. */
  which: string[];
  price: Price;
  path: Path;
}

/** Lists a price, followed by its rates and dated changes, recursively. */
function rowsOf(sku: string, list: PriceList, path: Path, which: string[] = []): Row[] {
  const { rates = [], changes = [] } = list;
  return [
    { sku, which, price: list, path },
    ...rates.flatMap((rate, index) => rowsOf(sku, rate, [...path, 'rates', index], [...which, whereText(rate.where)])),
    ...changes.flatMap((change, index) =>
      rowsOf(sku, change, [...path, 'changes', index], [...which, `from ${change.from}`]),
    ),
  ];
}

function unitText(sku: Sku | undefined): string {
  const timed = sku?.measure === 'time' || sku?.measure === 'duration';
  return timed ? `${sku.unit ?? 'unit'}-${sku.per}` : (sku?.unit ?? 'unit');
}

interface ListProps {
  title: string;
  note?: string;
  catalog: Catalog;
  currency: string;
  prices: Record<string, PriceList>;
  path: Path;
}

function List({ title, note, catalog, currency, prices, path }: ListProps) {
  const rows = Object.entries(prices).flatMap(([sku, list]) => rowsOf(sku, list, [...path, sku]));
  const edit = ({ sku, which, path: at }: Row) => {
    const name = [sku, ...which].join(', ');
    const act = editListPrice(`${title}: ${name}.`, at, {
      currency,
      per: unitText(catalog.skus[sku]),
      isTime: catalog.skus[sku]?.measure === 'time',
    });
    return <ActButton act={act} label="Edit" name={`Edit ${name}`} />;
  };
  return (
    <Card title={title} note={note}>
      {rows.length > 0 ? (
        <Table
          label={title}
          rows={rows}
          level={({ which }) => Math.min(1, which.length)}
          columns={[
            {
              title: 'SKU',
              cell: ({ sku, which }) =>
                which.length ? (
                  which.join(', ')
                ) : (
                  <>
                    <strong>{sku}</strong>
                    <small class="narrow">per {unitText(catalog.skus[sku])}</small>
                  </>
                ),
            },
            { title: 'Per', wide: true, cell: ({ sku, which }) => which.length === 0 && unitText(catalog.skus[sku]) },
            { title: 'Price', cell: ({ price }) => <PriceText of={price} currency={currency} /> },
            { title: 'Edit', action: true, cell: edit },
          ]}
        />
      ) : (
        <footer>No prices of its own.</footer>
      )}
    </Card>
  );
}

function History() {
  const { cursor } = useRoute().query;
  const page = useLive<ConfigHistory>(apiUrl(['config', 'versions'], { cursor, limit: 10 }));
  const summary = ({ changes, changeCount }: ConfigHistory['versions'][number]) => (
    <div class="name">
      {changes.slice(0, CHANGES_LISTED).map((change) => (
        <div>{change}</div>
      ))}
      {changeCount > CHANGES_LISTED && <small>and {figure(changeCount - CHANGES_LISTED)} more</small>}
    </div>
  );
  return (
    <Card title="Changes">
      <Loaded from={page}>
        {({ versions, next }) => (
          <>
            <Table
              label="Changes"
              rows={versions}
              columns={[
                {
                  title: 'Version',
                  cell: ({ version, at, by }) => (
                    <>
                      {version}
                      <small>
                        <Time at={at} /> {by}
                      </small>
                    </>
                  ),
                },
                { title: 'What changed', cell: summary },
                {
                  title: 'Roll back',
                  action: true,
                  cell: ({ version }) =>
                    !cursor && version === versions[0]?.version ? (
                      <Badge tone="good">In force</Badge>
                    ) : (
                      <ActButton
                        act={rollBack(version)}
                        label="Go back to it"
                        name={`Go back to it, version ${version}`}
                      />
                    ),
                },
              ]}
            />
            <Pager next={next} />
          </>
        )}
      </Loaded>
    </Card>
  );
}

export function PricesPage() {
  const catalog = useLive<VersionedConfig>(apiUrl(['catalog']));
  const { mode } = useSession();
  return (
    <>
      <Heading title="Prices">An account's own price beats its plan's, which beats the list's.</Heading>
      {catalog.error?.status === 404 ? (
        <Empty title="No prices yet">
          Publish a configuration with <code>meterline apply</code>.
        </Empty>
      ) : (
        <Loaded from={catalog}>
          {({ config }) => (
            <>
              <List
                title="List prices"
                catalog={config}
                currency={config.currency}
                prices={config.skus}
                path={['skus']}
              />
              {Object.entries(config.plans).map(
                ([name, { currency = config.currency, fee, includes = {}, prices }]) => {
                  const included = Object.entries(includes).map(([sku, units]) => `includes ${figure(units)} ${sku}`);
                  const note = [fee ? `${money(fee, currency)} a period` : 'No fee', ...included].join(', ');
                  return (
                    <List
                      title={`Plan ${name}`}
                      note={note}
                      catalog={config}
                      currency={currency}
                      prices={prices}
                      path={['plans', name, 'prices']}
                    />
                  );
                },
              )}
              {mode === 'deployment' && <History />}
            </>
          )}
        </Loaded>
      )}
    </>
  );
}
