import type { InvoiceEvent, InvoiceLine, Meter } from '@meterline/contracts';

class Markup {
  constructor(readonly text: string) {}
}

type Part = string | number | Markup | Markup[];

function render(part: Part): string {
  if (Array.isArray(part)) return part.map(render).join('');
  return part instanceof Markup ? part.text : String(part).replace(/[&<>"']/g, (found) => `&#${found.charCodeAt(0)};`);
}

/** A template in which every value is text, unless this function made it. */
const markup = (strings: TemplateStringsArray, ...parts: Part[]) =>
  new Markup(String.raw({ raw: strings }, ...parts.map(render)));

const STYLE = markup`
body { font: 14px/1.5 system-ui, sans-serif; color: #1a2230; background: #fff; max-width: 52rem; margin: 2.5rem auto; padding: 0 1rem }
h1 { margin: 0 0 1.5rem }
dl { display: grid; grid-template-columns: max-content 1fr; gap: .2rem 1.5rem; margin-bottom: 2rem }
dt, small, thead, .meter { color: #566072 }
dd { margin: 0 }
dd, td:first-child { overflow-wrap: anywhere }
small { display: block }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: .5rem 0 .5rem 1rem; text-align: right; vertical-align: top; border-top: 1px solid #d9dde4 }
tr { break-inside: avoid }
tr > :first-child { text-align: left; padding-left: 0 }
thead th, .meter td { border: 0 }
.meter td { padding-top: 0 }
.meter td:first-child { padding-left: 1rem }
tfoot tr > * { border-top: 2px solid; font-size: 1.15em; font-weight: 700 }
@page { margin: 18mm }
@media print { body { margin: 0; max-width: none } }`;

const RATE_NAMES = {
  on_demand: '',
  stopped: 'stopped, ',
  overage: 'overage, ',
  tier: '',
  tier_fee: 'tier fee, ',
  package: 'packages, ',
};

const grouped = (decimal: string) => decimal.replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));

/** The wall-clock time, without a midnight. */
const when = (instant: string) => `${instant.slice(0, 10)} ${instant.slice(11, 16)}`.replace(' 00:00', '');

function meterRow({ sku, unit, used, amount, unpriced, allowances, rates }: Meter): Markup {
  const details = [
    ...allowances.map(({ type, subscription, quantity }) => `${grouped(quantity)} included in ${type} ${subscription}`),
    ...rates.map(({ type, quantity, unitPrice }) => `${RATE_NAMES[type]}${grouped(quantity)} × ${unitPrice}`),
    ...(unpriced ? [`${grouped(unpriced)} not priced yet`] : []),
  ];
  return markup`<tr class="meter"><td colspan="2"><bdi>${sku}</bdi>: ${grouped(used)} <bdi>${unit}</bdi>${details.map((detail) => markup`<small>${detail}</small>`)}</td><td>${grouped(amount)}</td><td></td></tr>
`;
}

function lineRows({ description, from, to, quantity, unitPrice, amount, meters }: InvoiceLine): Markup {
  const span = from === to ? when(from) : `${when(from)} to ${when(to)}`;
  return markup`<tr><td><bdi>${description}</bdi><small>${span}</small></td><td>${grouped(quantity)}</td><td>${grouped(unitPrice)}</td><td>${grouped(amount)}</td></tr>
${meters.map(meterRow)}`;
}

/** An invoice as a page to print, with no scripts and no outside assets. */
export function invoicePage({ subject, data }: InvoiceEvent): string {
  const offset = data.periodEnd.slice(19).replace('Z', '');
  return markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Invoice ${data.number} for ${subject}</title>
<style>${STYLE}</style>
<h1>Invoice ${data.number}</h1>
<dl>
<dt>Account</dt><dd><bdi>${subject}</bdi></dd>
<dt>Period</dt><dd>${when(data.periodStart)} to ${when(data.periodEnd)} (UTC${offset})</dd>
<dt>Due</dt><dd>${data.payment === 'balance' ? 'Deducted from the balance' : when(data.dueAt)}</dd>
</dl>
<table>
<thead><tr><th>Description</th><th>Quantity</th><th>Unit price</th><th>Amount</th></tr></thead>
<tbody>${data.lines.map(lineRows)}</tbody>
<tfoot><tr><th colspan="3">Total (${data.currency})</th><td>${grouped(data.total)}</td></tr></tfoot>
</table>
</html>
`.text;
}
