import { describe, expect, test } from 'vitest';
import {
  billed,
  compareAlerts,
  compareArrears,
  compareBalances,
  compareInvoices,
  compareRecords,
} from './agreement.ts';
import { UNHURRIED, check } from './check.ts';
import { crowded, onTime, prepaid, scenarios, watched } from './scenarios.ts';

function agreesOn(...comparisons) {
  return async (scenario) => {
    const outputs = await billed(scenario);
    for (const compare of comparisons) {
      const { actual, expected } = await compare(scenario, outputs);
      expect(actual).toEqual(expected);
    }
  };
}

describe('the engine agrees with the second-by-second model', () => {
  test('on invoices, corrections and hourly records', UNHURRIED, () =>
    check(scenarios, 40, agreesOn(compareInvoices, compareRecords)),
  );

  test('where rare rules meet', UNHURRIED, () => check(crowded, 80, agreesOn(compareInvoices, compareRecords)));

  test('on arrears', UNHURRIED, () => check(scenarios.map(onTime), 20, agreesOn(compareArrears)));

  test('on a balance after late events', UNHURRIED, () => check(scenarios.map(prepaid), 10, agreesOn(compareBalances)));

  test('on alerts, within 10 seconds', UNHURRIED, () => check(watched, 10, agreesOn(compareAlerts)));
});
