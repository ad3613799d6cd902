// The YAML of a starting configuration. It is written by line, since most of it is comments.
import { quote, type ImportSource } from '@meterline/contracts';
import type { Guess } from './guess-mapping.ts';
import type { FoundSku, Survey } from './survey.ts';

/** A user's text as a YAML scalar that reads back as that text. */
const scalar = (text: string) =>
  /^[a-z_][\w.-]*$/i.test(text) && !/^(null|true|false)$/i.test(text) ? text : JSON.stringify(text);

const list = (texts: Iterable<string>) => `[${[...texts].map(scalar).join(', ')}]`;

function source(from: ImportSource | string[]): string {
  if (Array.isArray(from)) return list(from);
  return typeof from === 'string' ? scalar(from) : `{ value: ${scalar(from.value)} }`;
}

const pairs = (record: Record<string, ImportSource | string[]>) =>
  `{ ${Object.entries(record)
    .map(([name, from]) => `${scalar(name)}: ${source(from)}`)
    .join(', ')} }`;
const indented = (lines: string[]) => lines.map((line) => `  ${line}`);

const MEASURES: Record<FoundSku['measure'], [about: string, unit: string]> = {
  time: ['quantity x time held; for calls or invocations that may overlap, duration', 'unit-hour'],
  sum: ['the counts added up; or max, for the largest', 'unit'],
  unique: ['distinct keys in a billing period; or sum', 'key'],
};

const NOTES: Record<string, string> = {
  end: 'not part of the interval',
  id: 'a row with an id that was seen before is a repeat',
  timeZone: 'CHECK: the times have no offset',
  skus: 'CHECK: each of these columns is billed',
  columns: 'CHECK: the file has no header, so name its columns here',
  dateOrder: 'CHECK: how 03/04/2026 is read',
  where: 'other rows are skipped',
};

function skuLines([name, { measure, dimensions, event }]: [string, FoundSku]): string[] {
  const [about, unit] = MEASURES[measure];
  return [
    `${scalar(name)}:`,
    `  measure: ${measure} # ${about}`,
    `  price: "0.01" # CHECK: a placeholder, for each ${unit}`,
    ...(dimensions.size > 0 ? [`  dimensions: ${list(dimensions)} # to split usage by, and for rates`] : []),
    ...(event ? [`  event: ${pairs(event)}`] : []),
  ];
}

function mappingLines({ mapping, costExport, filter, unused }: Guess): string[] {
  const { columns, skus, dimensions, where, ...sources } = mapping;
  const values = [
    ...Object.entries({ columns, ...sources }).flatMap(([key, from]) => (from ? [[key, source(from)] as const] : [])),
    ...Object.entries({ skus, dimensions, where }).flatMap(([key, all]) =>
      Object.keys(all).length ? [[key, pairs(all)] as const] : [],
    ),
  ];
  const notes = {
    ...NOTES,
    ...(typeof mapping.account !== 'string' && { account: 'CHECK: no column looks like one' }),
    ...(typeof mapping.quantity === 'object' && { quantity: 'CHECK: no column looks like one, so each row counts 1' }),
  };
  return [
    ...(costExport
      ? [`# This is ${costExport}. Read only a period's final one: a row whose quantity changes counts again.`]
      : []),
    ...values.map(([key, value]) => `${key}: ${value}${key in notes ? ` # ${notes[key as keyof typeof notes]}` : ''}`),
    ...(filter
      ? [
          '# CHECK: to skip rows, keep only the values that are billed.',
          `# where: { ${scalar(filter.name)}: ${list([...filter.distinct].slice(0, 10))} }`,
        ]
      : []),
    ...(unused.length > 0 ? [`# Not read: ${unused.map(quote).join(', ')}`] : []),
  ];
}

export function starterText({ skus, accounts }: Survey, timeZone: string, imported?: [name: string, Guess]): string {
  const lines = [
    '# A starting configuration. Each line marked CHECK is a guess.',
    'currency: USD # CHECK',
    `timeZone: ${scalar(timeZone)} # CHECK: billing periods start at midnight here`,
    '',
    'skus:',
    ...indented([...skus].flatMap(skuLines)),
    '',
    '# Usage opens an account with the defaults. List one only to give it terms of its own.',
    '# accounts:',
    ...[...accounts].map((name) => `#   ${scalar(name)}: { billingDay: 1, payment: invoice, taxRate: "0" }`),
  ];
  if (imported) {
    const [name, guess] = imported;
    const about = `# CHECK: how --as ${name} reads the file. Each key takes a column's name, or { value: a constant }.`;
    lines.push('', about, 'imports:', `  ${scalar(name)}:`, ...indented(indented(mappingLines(guess))));
  }
  return `${lines.join('\n')}\n`;
}
