import Papa from 'papaparse';

export const DELIMITERS = [',', ';', '\t', '|'] as const;
export type Delimiter = (typeof DELIMITERS)[number];

const parsers = new Map(DELIMITERS.map((delimiter) => [delimiter, new Papa.Parser({ delimiter, newline: '\n' })]));

/** Takes off padding, and the ="007" with which spreadsheets keep leading zeros. */
const unwrap = (cell: string) => cell.trim().replace(/^="([^"]*)"$/, '$1');

/** To the parser, a quote that follows a space is part of the text. */
const QUOTED_OR_PADDED = /"[^"]*"|(^|[,;\t|]) +(?=")/g;
const unpad = (text: string) =>
  text.includes(' "') ? text.replace(QUOTED_OR_PADDED, (quoted, delimiter?: string) => delimiter ?? quoted) : text;

/** The trimmed cells of one row. It is `open` while a quoted cell goes on, and `broken` if text follows a closing quote. */
export function splitRow(text: string, delimiter: Delimiter): string[] | 'open' | 'broken' {
  if (!text.includes('"')) return text.split(delimiter).map((cell) => cell.trim());
  const { data, errors } = parsers
    .get(delimiter)
    ?.parse(unpad(text).replace(/" +$/, '"'), 0, false) as Papa.ParseResult<string[]>;
  if (errors.length > 0) return errors.every(({ code }) => code === 'MissingQuotes') ? 'open' : 'broken';
  return data.length === 1 && data[0] ? data[0].map(unwrap) : 'broken';
}
