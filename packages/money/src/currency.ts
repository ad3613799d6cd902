import currencies from 'currency-codes';

// Intl follows CLDR, which gives some currencies (IQD, IDR, COP) fewer decimals than ISO 4217 does.
const DIGITS = new Map([
  ...currencies.data.map(({ code, digits }) => [code, digits] as const),
  // Assigned after the table above was published.
  ['XCG', 2],
]);

export function isCurrency(code: string): boolean {
  return DIGITS.has(code);
}

/** The decimals of a currency's minor unit. */
export function minorDigits(code: string): number {
  const digits = DIGITS.get(code);
  if (digits === undefined) throw new RangeError(`${code} is not an ISO 4217 currency`);
  return digits;
}
