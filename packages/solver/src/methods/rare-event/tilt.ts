import { logAdd, logOneMinusExpNeg } from "../../numerics/log-scale";
import { findRoot } from "../../numerics/roots";
import { logTotal } from "./bin-table";
import type { Move, Chain } from "./chain";

/**
 * One change of measure that makes ruin likely. It multiplies the density of a path by its "favour",
 * exp(theta * claims + bonuses - kappa * time), with the kappa that leaves the mean favour steady in time.
 */
export interface Tilt {
  readonly theta: number;
  /** A larger claim is favoured only as much as one of this size, so that heavy tails can be tilted too. */
  readonly cap: number;
  /** Added to the exponent for each claim of one stream, where that stream is rare. */
  readonly bonus?: { readonly stream: number; readonly log: number };
  /** One stream's shared size is drawn from this bin upward. */
  readonly shock?: { readonly stream: number; readonly bin: number };
  /** The time from which the path follows the model's own law. */
  readonly until: number;
}

export const NO_TILT: Tilt = { theta: 0, cap: 0, until: 0 };

/** A cumulant is the log of a mean favour. These are of each stream's claims, on each side of the threshold. */
export type ClaimCumulants = readonly (readonly [below: number, above: number])[];
/** The same for each law of the waits, for short and long ones. */
export type WaitCumulants = readonly (readonly number[])[];

/** The log of the favour of a claim of the shared size, times the chance of one. */
export function sharedCumulant({ streams, sharedChance }: Chain, tilt: Tilt, stream: number): number {
  const { size, law } = streams[stream];
  const typical =
    tilt.shock?.stream === stream ? size[tilt.shock.bin] : Math.min(law.quantile(0.5), tilt.cap);
  return Math.log(sharedChance) + tilt.theta * typical;
}

export function claimCumulants(chain: Chain, tilt: Tilt): ClaimCumulants {
  const { chanceBelow, sharedChance } = chain;
  return chain.streams.map((bins, stream) => {
    const bonus = tilt.bonus?.stream === stream ? tilt.bonus.log : 0;
    const favour = (bin: number): number => tilt.theta * Math.min(bins.size[bin], tilt.cap);
    if (chanceBelow) {
      return [
        bonus + logTotal(bins, (bin) => favour(bin) + Math.log(chanceBelow(bins.size[bin]))),
        bonus + logTotal(bins, (bin) => favour(bin) + Math.log1p(-chanceBelow(bins.size[bin]))),
      ];
    }
    const own =
      sharedChance < 1 ? Math.log1p(-sharedChance) + bins.logMoment(tilt.theta, tilt.cap) : -Infinity;
    return [bonus + (sharedChance > 0 ? logAdd(own, sharedCumulant(chain, tilt, stream)) : own), -Infinity];
  });
}

/** The exponent that tilts the short waits, or the long ones, and leaves out the others. */
export function waitExponent(
  chain: Chain,
  wait: number,
  move: number,
  kappa: number,
): (bin: number) => number {
  const { size } = chain.waits[wait].bins;
  const { longWait } = chain;
  return (bin) => (size[bin] > longWait === (move === 1) ? -kappa * size[bin] : -Infinity);
}

export function waitCumulants({ waits, states, longWait }: Chain, kappa: number): WaitCumulants {
  const hasLong = states[0].moves.length > 1;
  return waits.map(({ bins, rate }) => {
    if (rate === undefined) {
      const firstLong = bins.firstOver(longWait);
      return [bins.logMoment(-kappa, Infinity, 0, firstLong), bins.logMoment(-kappa, Infinity, firstLong)];
    }
    const [whole, hazard] = [-Math.log1p(kappa / rate), (rate + kappa) * longWait];
    return hasLong ? [whole + logOneMinusExpNeg(hazard), whole - hazard] : [whole];
  });
}

/**
 * The log of the mean favour from each state until the chain is next in state 0. Where that of state 0 is 0, they
 * are the Perron vector of the tilted chain.
 */
export function stateValues({ states }: Chain, claims: ClaimCumulants, waits: WaitCumulants): Float64Array {
  const values = new Float64Array(states.length);
  for (let state = states.length - 1; state >= 0; state--) {
    let [stay, leave] = [-Infinity, -Infinity];
    states[state].moves.forEach(({ stream, next }: Move, move) =>
      next.forEach((to, side) => {
        const cumulant = waits[states[state].wait][move] + claims[stream][side];
        if (cumulant === -Infinity) return;
        if (to === state && state > 0) stay = logAdd(stay, cumulant);
        else
          leave =
            values[to] === Infinity || leave === Infinity ? Infinity : logAdd(leave, cumulant + values[to]);
      }),
    );
    values[state] = stay >= 0 ? Infinity : leave - logOneMinusExpNeg(-stay);
  }
  return values;
}

/** The rate at which the mean favour of the claims grows with time, and so the tilt of the waits that offsets it. */
export function kappaOf(chain: Chain, tilt: Tilt): number {
  const claims = claimCumulants(chain, tilt);
  const excess = (kappa: number): number => stateValues(chain, claims, waitCumulants(chain, kappa))[0];
  if (!(excess(0) > 0)) return 0;
  const { bins } = chain.waits[0];
  const unit = 1 / bins.size[Math.max(bins.firstOver(bins.law.quantile(0.5)) - 1, bins.firstOver(0))];
  let [low, high] = [0, Math.min(unit || 1, 1e100)];
  for (let factor = 4; excess(high) > 0; factor *= factor) {
    if (high > 1e200) return Infinity;
    [low, high] = [high, Math.min(high * factor, 1e201)];
  }
  return findRoot((kappa) => excess(kappa), low, high);
}
