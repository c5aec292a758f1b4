import { commonUnit, TIE } from "../../../numerics/common-unit";
import type { Moves } from "../walk";
import type { CellRisk } from "./cell-risk";

/** Amounts whose common unit cuts the funds into more parts than this are treated as having none. */
const FINEST_LATTICE = 1e7;

/** The sums of discrete claims that the funds can pay, and the claims that lead from one to another. */
export interface SumGraph extends Omit<Moves, "weights"> {
  readonly delays: Float64Array;
  /** For each move, which amount it adds. A row has them in ascending order, from the first. */
  readonly amounts: Int32Array;
}

/** Bounds on the size of the graph of up to `depth` claims, without building it. */
export function sumGraphSize(
  amounts: readonly number[],
  funds: number,
  depth: number,
): { sums: number; moves: number } {
  const unit = commonUnit(amounts, funds / FINEST_LATTICE);
  const smallest = amounts.find((amount) => amount > 0) ?? Infinity;
  const claims = Math.min(depth, Math.floor(funds / smallest) + 1);
  const reach = Math.min(funds, claims * (amounts.at(-1) ?? 0));
  const onLattice = unit === undefined ? Infinity : reach / unit + 1;
  let multisets = 1;
  for (let k = 1; k <= amounts.length && multisets < onLattice; k++) multisets *= (claims + k) / k;
  const sums = Math.min(onLattice, multisets);
  const fitting = amounts.reduce(
    (share, amount) => share + (reach < funds ? 1 : 1 - amount / (funds || 1)),
    0,
  );
  return { sums, moves: sums * fitting + amounts.length };
}

/** All that `depth` claims of the ascending amounts can reach. */
export function sumGraph(risk: CellRisk, amounts: readonly number[], depth: number): SumGraph {
  const { funds } = risk;
  const unit = commonUnit(amounts, funds / FINEST_LATTICE);
  const grain = unit ?? ((TIE * funds) / 16 || 1);
  const keyOf = (sum: number): number => Math.round(sum / grain);
  const found = new Map([[0, { sum: 0, delay: 0, claims: 0 }]]);
  // A map is walked in the order of insertion, so this search goes by the number of claims.
  for (const { sum, claims } of found.values()) {
    if (claims === depth) break;
    risk.checkTime();
    for (const amount of amounts) {
      const key = keyOf(sum + amount);
      if (found.has(key)) continue;
      const next = unit === undefined ? sum + amount : key * unit;
      const delay = risk.delayOf(next);
      if (delay === Infinity) break;
      found.set(key, { sum: next, delay, claims: claims + 1 });
    }
  }
  const states = [...found].sort(([a], [b]) => a - b);
  const places = new Map(states.map(([key], place) => [key, place]));
  const [starts, targets, added] = [[0], [] as number[], [] as number[]];
  for (const [, { sum, claims }] of states) {
    risk.checkTime();
    for (let i = 0; claims < depth && i < amounts.length; i++) {
      const target = places.get(keyOf(sum + amounts[i]));
      if (target === undefined) break;
      targets.push(target);
      added.push(i);
    }
    starts.push(targets.length);
  }
  return {
    delays: Float64Array.from(states, ([, { delay }]) => delay),
    starts: Int32Array.from(starts),
    targets: Int32Array.from(targets),
    amounts: Int32Array.from(added),
  };
}
