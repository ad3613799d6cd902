import { sortedByKey } from '@meterline/contracts';
import { addTo } from '../settle/tally.ts';
import type { HourMeter, Lot, Piece } from './hour-meter.ts';

type ByResource = Map<string, bigint>;

/** Collects what counts add to a meter, and gives one record for each resource, set of dimensions, price and sign. */
export class CountedUnits {
  private readonly kinds = new Map<string, { lot: Lot; byPiece: Map<Piece, ByResource> }>();

  constructor(readonly meter: HourMeter) {}

  add(resource: string, lot: Lot, units: bigint): void {
    const name = `${lot.dimensions}\udc00${lot.rate}\udc00${units < 0n ? 'taken back' : 'added'}`;
    const kind = this.kinds.get(name) ?? { lot, byPiece: new Map<Piece, ByResource>() };
    const resources = kind.byPiece.get(lot.piece) ?? new Map<string, bigint>();
    this.kinds.set(name, kind);
    kind.byPiece.set(lot.piece, resources);
    addTo(resources, resource, units);
  }

  finish(): void {
    for (const [, { lot, byPiece }] of sortedByKey(this.kinds)) this.finishKind(lot, byPiece);
  }

  private finishKind({ dimensions, rate }: Lot, byPiece: Map<Piece, ByResource>): void {
    const { meter } = this;
    // Pieces that differ only in which pack or credit applies have one price, and share a record.
    const runs: { start: number; end: number; lot: Lot; resources: ByResource }[] = [];
    for (const piece of meter.pieces) {
      const lot = meter.lot(piece, dimensions, rate);
      let run = runs.at(-1);
      if (run && !piece.share && run.lot.price?.text === lot.price?.text) run.end = piece.end;
      else runs.push((run = { start: piece.start, end: piece.end, lot, resources: new Map() }));
      let total = 0n;
      for (const [resource, units] of byPiece.get(piece) ?? []) {
        addTo(run.resources, resource, units);
        total += units;
      }
      meter.add(lot, 'running', total);
    }
    for (const run of runs) {
      for (const [resource, units] of run.resources)
        meter.record([resource], run, { lot: run.lot, units, seconds: 0, stopped: false });
    }
  }
}
