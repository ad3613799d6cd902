import { COLUMN_NAMES, type Printable, type PrintedRow } from './printable.ts';

class Markup {
  constructor(readonly text: string) {}
}

type Part = string | undefined | Markup | Markup[];

function render(part: Part = ''): string {
  if (Array.isArray(part)) return part.map(render).join('');
  return part instanceof Markup ? part.text : part.replace(/[&<>"']/g, (found) => `&#${found.charCodeAt(0)};`);
}

/** A template in which every value is text, unless this function made it. */
const markup = (strings: TemplateStringsArray, ...parts: Part[]) =>
  new Markup(String.raw({ raw: strings }, ...parts.map((part) => render(part))));

const STYLE = markup`
body { font: 14px/1.5 system-ui, sans-serif; color: #1a2230; background: #fff; max-width: 52rem; margin: 2.5rem auto; padding: 0 1rem }
h1 { margin: 0 0 1.5rem }
h2 { font: inherit; margin: 0 }
dl { display: grid; grid-template-columns: max-content 1fr; gap: .2rem 1.5rem; margin-bottom: 2rem }
h2, dt, small, thead, .part, p { color: #566072 }
dd { margin: 0 }
dd, section, td:first-child { overflow-wrap: anywhere }
small { display: block }
.parties { display: grid; grid-template-columns: 1fr 1fr; gap: 2rem; margin-bottom: 2rem }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: .5rem 0 .5rem 1rem; text-align: right; vertical-align: top; border-top: 1px solid #d9dde4 }
tr { break-inside: avoid }
tr:not(.total) > :first-child { text-align: left; padding-left: 0 }
thead th, .part td, .total + .total > * { border: 0; padding-top: 0 }
tr.part > td:first-child { padding-left: 1rem }
.totals { border-top: 2px solid; break-inside: avoid }
.total th { font-weight: 400 }
.total:last-child > * { font-size: 1.15em; font-weight: 700 }
@page { margin: 18mm }
@media print { body { margin: 0; max-width: none } }`;

const small = (text: string | undefined) => (text ? markup`<small><bdi>${text}</bdi></small>` : '');

const rowMarkup = ({ label, detail, quantity, unit, unitPrice, amount, part }: PrintedRow) =>
  markup`<tr${part && markup` class="part"`}><td><bdi>${label}</bdi>${small(detail)}</td><td>${quantity}${small(unit)}</td><td>${unitPrice}</td><td>${amount}</td></tr>
`;

const partyMarkup = ({ label, lines }: Printable['parties'][number]) =>
  markup`<section><h2>${label}</h2>${lines.map((line) => markup`<div><bdi>${line}</bdi></div>`)}</section>`;

/** A page to print, with no scripts and no outside assets. */
export function pageOf({ title, reference, facts, parties, rows, totals, notes }: Printable): string {
  return markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title} ${reference}</title>
<style>${STYLE}</style>
<h1>${title}</h1>
<dl>${facts.map(({ label, value }) => markup`<dt>${label}</dt><dd><bdi>${value}</bdi></dd>`)}</dl>
<div class="parties">${parties.map(partyMarkup)}</div>
<table>
<thead><tr>${Object.values(COLUMN_NAMES).map((name) => markup`<th>${name}</th>`)}</tr></thead>
<tbody>${rows.map(rowMarkup)}</tbody>
<tbody class="totals">${totals.map(({ label, amount }) => markup`<tr class="total"><th colspan="3">${label}</th><td>${amount}</td></tr>`)}</tbody>
</table>
${notes.map((note) => markup`<p>${note}</p>`)}
</html>
`.text;
}
