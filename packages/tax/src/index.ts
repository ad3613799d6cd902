// Tax works out what is owed on lines that rating has made, and a credit note's share of that. It does not know how
// the lines were priced, or whether they are ever invoiced.
export { creditedTax } from './credited-tax.ts';
export { withTax } from './tax-lines.ts';
