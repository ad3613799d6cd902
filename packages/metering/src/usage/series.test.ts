import { describe, expect, test } from 'vitest';
import { UsageSet } from './usage-set.ts';

const COUNTS = { sku: 'calls', resource: 'api', key: '', dimensions: '', kind: 'count' };

const kinds = {
  spans: {
    of: (usage) => usage.timeline('vm', 'cpu'),
    add: (series, at, random) => {
      const claim = { quantity: String(random(4)), revision: random(8) >> 2, stopped: !random(9), dimensions: '' };
      return series.paint(at, at + 1 + (random(40) ? 0 : random(90)), claim, !random(9));
    },
  },
  counts: {
    of: (usage) => usage.series(COUNTS),
    add: (series, at, random) => series.add(at, String(1 + random(3)), '1'),
  },
};

describe.each(Object.entries(kinds))('sealed %s', (_name, { of, add }) => {
  /** Every answer that a set gave, through the same seeded work. */
  function answers(seed, seals) {
    const random = (below) => (seed = (seed * 48_271) % 2_147_483_647) % below;
    let usage = new UsageSet();
    const given = [];
    let mostSaved = 0;
    for (let now = 1000; now < 4000; now++) {
      const series = of(usage);
      const before = now - random(600);
      given.push(add(series, random(150) ? now - random(3) : before, random), series.rows, series.earliest);
      if (seals) series.seal();
      mostSaved = Math.max(mostSaved, series.rows - series.cells.length / series.width);
      const act = random(900);
      if (act === 0) given.push(usage.takeBefore(before).pack());
      else if (act < 4) given.push(series.within({ start: before, end: before + 99 }));
      else if (act < 7) given.push(usage.nextChange(before));
      else if (act < 9) {
        const copy = new UsageSet();
        copy.copy(usage);
        given.push(usage.pack());
        usage = copy;
      }
    }
    return { given: [...given, usage.pack()], mostSaved };
  }

  test.each([1, 2, 3, 4, 5])('give the answers of loose ones, seed %i', (seed) => {
    const sealed = answers(seed, true);
    expect(sealed.given).toEqual(answers(seed, false).given);
    expect(sealed.mostSaved).toBeGreaterThan(200);
  });
});
