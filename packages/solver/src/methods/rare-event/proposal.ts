import { logAdd } from "../../numerics/log-scale";
import { BinTable } from "./bin-table";
import type { Chain } from "./chain";
import {
  claimCumulants,
  kappaOf,
  sharedCumulant,
  stateValues,
  waitExponent,
  waitCumulants,
  type Tilt,
} from "./tilt";

interface StreamTables {
  readonly own: BinTable;
  readonly sharedSize: BinTable;
  readonly sharedChance: number;
  /** The log likelihood ratios of a claim's having the shared size, and of its having its own. */
  readonly logIfShared: number;
  readonly logIfOwn: number;
}

/** A tilt as tables to draw from. Each is normalised by itself, so a poor tilt costs only efficiency. */
export interface Proposal {
  readonly until: number;
  /** For each law of the waits, the short and the long ones. */
  readonly waits: readonly (readonly BinTable[])[];
  /** The chance of a short wait in state s is at 2 s, and that of a long one follows it. */
  readonly moveChance: Float64Array;
  readonly logMoveChance: Float64Array;
  readonly streams: readonly StreamTables[];
}

export function proposalOf(chain: Chain, tilt: Tilt): Proposal {
  const { states, chanceBelow, sharedChance } = chain;
  const kappa = kappaOf(chain, tilt);
  const claims = claimCumulants(chain, tilt);
  const values = stateValues(chain, claims, waitCumulants(chain, kappa));
  // A chain that never returns to state 0 has no such values, and does without.
  if (!values.every(Number.isFinite)) values.fill(0);
  values[0] = 0;

  const waits = chain.waits.map(({ bins }, wait) =>
    states[0].moves.map((_, move) => new BinTable(bins, waitExponent(chain, wait, move, kappa))),
  );
  const logMoveChance = new Float64Array(2 * states.length).fill(-Infinity);
  states.forEach(({ wait, moves }, state) => {
    const logs = moves.map(
      ({ stream, next }, move) =>
        waits[wait][move].logTotal + logAdd(claims[stream][0], claims[stream][1]) + values[next[0]],
    );
    const total = logs.reduce(logAdd);
    logs.forEach((log, move) => (logMoveChance[2 * state + move] = log - total));
  });

  const streams = chain.streams.map((bins, stream): StreamTables => {
    // Under `after_claim`, a claim is also favoured for the state that it leads to.
    const logNextValue = (size: number): number =>
      chanceBelow ? logAdd(Math.log(chanceBelow(size)), Math.log1p(-chanceBelow(size)) + values[1]) : 0;
    const own = new BinTable(
      bins,
      (bin) => tilt.theta * Math.min(bins.size[bin], tilt.cap) + logNextValue(bins.size[bin]),
    );
    const first = tilt.shock?.stream === stream ? tilt.shock.bin : 0;
    const [ifShared, ifOwn] = [sharedCumulant(chain, tilt, stream), Math.log1p(-sharedChance) + own.logTotal];
    const total = logAdd(ifShared, ifOwn);
    return {
      own,
      sharedSize: new BinTable(bins, (bin) => (bin >= first ? 0 : -Infinity)),
      sharedChance: Math.exp(ifShared - total),
      logIfShared: sharedChance > 0 ? ifShared - total - Math.log(sharedChance) : 0,
      logIfOwn: own.logTotal - total,
    };
  });
  return { until: tilt.until, waits, moveChance: logMoveChance.map(Math.exp), logMoveChance, streams };
}
