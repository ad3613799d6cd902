import { addTo } from '../settle/tally.ts';
import type { HourMeter, Piece } from './hour-meter.ts';

/** Collects what counts add to a meter, and gives one record for each resource and price. */
export class CountedUnits {
  private readonly byPiece = new Map<Piece, Map<string, bigint>>();

  constructor(private readonly meter: HourMeter) {}

  add(resource: string, at: number, units: bigint): void {
    const piece = this.meter.pieceAt(at);
    let resources = this.byPiece.get(piece);
    if (!resources) this.byPiece.set(piece, (resources = new Map()));
    addTo(resources, resource, units);
  }

  finish(): void {
    const { meter } = this;
    // Pieces that differ only in which pack or credit applies have one price, and share a record.
    let run = { start: 0, end: 0, price: meter.pieces[0]?.price, resources: new Map<string, bigint>() };
    const runs: (typeof run)[] = [];
    for (const piece of meter.pieces) {
      const { start, end, price } = piece;
      if (runs.length && run.price?.text === price?.text) run.end = end;
      else runs.push((run = { start, end, price, resources: new Map() }));
      let total = 0n;
      for (const [resource, units] of this.byPiece.get(piece) ?? []) {
        addTo(run.resources, resource, units);
        total += units;
      }
      meter.add(piece, 'running', total);
    }
    for (const { price, resources, ...range } of runs) {
      for (const [resource, units] of resources)
        meter.record([resource], range, { units, seconds: 0, stopped: false, price });
    }
  }
}
