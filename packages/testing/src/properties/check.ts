import fc from 'fast-check';

/** METERLINE_PROPERTY_SCALE multiplies the number of cases, and METERLINE_PROPERTY_SEED picks other ones. */
export function check<Value>(values: fc.Arbitrary<Value>, cases: number, holds: (value: Value) => Promise<void>) {
  const { METERLINE_PROPERTY_SCALE: scale = 1, METERLINE_PROPERTY_SEED: seed = 1 } = process.env;
  const shrink = process.env.METERLINE_PROPERTY_SHRINK;
  const numRuns = Math.ceil(cases * Number(scale));
  // Shrinking a scenario takes minutes, so it is done only with METERLINE_PROPERTY_SHRINK set.
  return fc.assert(fc.asyncProperty(values, holds), { seed: Number(seed), numRuns, endOnFailure: !shrink });
}

/** As a test's timeout: a scaled run takes as long as it takes. */
export const UNHURRIED = { timeout: 0 };
