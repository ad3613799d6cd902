// The header of another system's file, as a mapping in the configuration's `imports` reads it.
import { own, quote, type Catalog, type ImportMapping, type ImportSource } from '@meterline/contracts';
import { FileError } from '../types.ts';
import { NAMES, listColumns, looksLikeQuantity, plainName, type Dialect, type Meaning, type Source } from './header.ts';

export function findMapping(file: string, name: string, imports: Catalog['imports'] = {}): ImportMapping {
  const mapping = own(imports, name);
  if (mapping) return mapping;
  const names = Object.keys(imports).map(quote).join(', ');
  const known = names ? `its imports are ${names}` : 'it has no imports';
  throw new FileError(file, undefined, `--as ${quote(name)} is not in the configuration: ${known}`);
}

/** Where a column is: by its exact name, or else whatever its case and punctuation. */
function placesOf(column: string, cells: string[]): number[] {
  const places = (matches: (cell: string) => boolean) => cells.flatMap((cell, index) => (matches(cell) ? [index] : []));
  const exact = places((cell) => cell === column);
  return exact.length > 0 || !plainName(column) ? exact : places((cell) => plainName(cell) === plainName(column));
}

function readMapped(mapping: ImportMapping, cells: string[]): Meaning {
  const [used, missing] = [new Set<number>(), new Set<string>()];
  let fault: string | undefined;
  const indexOf = (column: string) => {
    const [index, second] = placesOf(column, cells);
    if (index === undefined) missing.add(quote(column));
    else used.add(index);
    if (second !== undefined) fault ??= `the header has the column ${quote(column)} twice`;
    return index ?? -1;
  };
  const find = (source: ImportSource): Source => (typeof source === 'string' ? indexOf(source) : source.value);
  const ids = [mapping.id ?? []].flat();
  const sources = { ...mapping, id: ids.length === 1 ? ids[0] : undefined };
  const columns = new Map(NAMES.flatMap((name) => (sources[name] ? [[name, find(sources[name])] as const] : [])));
  const idParts = ids.length > 1 ? ids.map(indexOf) : [];
  const skus: Meaning['skus'] = Object.entries(mapping.skus).map(([sku, source]) => [sku, find(source)]);
  const dimensions = Object.entries(mapping.dimensions).map(([name, one]) => ({ name, source: find(one), inId: true }));
  const where: Meaning['where'] = Object.entries(mapping.where).map(([name, one]) => [indexOf(name), [one].flat()]);
  if (!columns.has('quantity') && skus.length === 0) {
    columns.set('quantity', '1');
    const overlooked = cells.find((cell, index) => !used.has(index) && looksLikeQuantity(cell));
    if (overlooked)
      fault ??= `the mapping has no quantity; name the column ${quote(overlooked)}, or write { value: 1 }`;
  }
  return { columns, skus, dimensions, where, idParts, known: used.size, missing: [...missing], fault };
}

export const importDialect = (name: string, mapping: ImportMapping): Dialect => ({
  columns: mapping.columns,
  read: (cells) => readMapped(mapping, cells),
  explain(nearest) {
    if (mapping.columns) {
      const found = nearest ? `; this line has ${nearest.cells.length}` : '';
      return `imports.${name}.columns names ${mapping.columns.length} columns, but no row has that many cells and a time in its place${found}`;
    }
    return nearest
      ? `imports.${name} names ${nearest.missing.join(', ')}, which the header lacks; its columns are ${listColumns(nearest)}`
      : `there is no header with the columns of imports.${name}`;
  },
});
