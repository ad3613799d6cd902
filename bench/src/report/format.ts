import { markdownTable } from 'markdown-table';

/** A dash for what was not measured. */
export const fixed = (value: number | undefined, digits = 0) =>
  Number.isFinite(value ?? NaN)
    ? Number(value).toLocaleString('en-US', { minimumFractionDigits: digits, maximumFractionDigits: digits })
    : '-';

export const megabytes = (bytes = NaN) => `${fixed(bytes / 1e6, 1)} MB`;

export const table = (header: string[], rows: string[][]) => (rows.length ? [markdownTable([header, ...rows])] : []);
