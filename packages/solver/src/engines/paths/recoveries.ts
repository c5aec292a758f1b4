// What each cover recovers in a year, and what reinstating that costs, where no method has the law of the year's total.
import { noValue, type Estimate } from "../../answers/answer";
import type { Steps } from "../../answers/steps";
import { isUnlimited } from "../../model/reinsurance";
import { DATE_ROUNDING } from "../../model/ruin-check";
import { OUT_OF_TIME } from "../../numerics/deadline";
import { Random } from "../../numerics/random";
import { paidBandOf, reinstatedOf, yearOf, type Cover } from "../../process/covers";
import type { Process } from "../../process/process";
import type { Spell } from "../../process/reinsurance/yearly-total";
import { cappedLaws, exposedLaws, hasMoment } from "../../process/tails";
import { incomingOf } from "./company";
import { CoveredGenerator } from "./covers";
import { claimsPerPath, effortPerPath } from "./effort";
import { countPaths } from "./estimate";
import { PathEvaluator, type PathObserver } from "./index";
import { UNSEEN_PATHS, Z } from "./proportion";
import { needFor, runRounds, type Block, type Need } from "./rounds";
import type { Tally } from "./tally";

export interface RecoveriesInput {
  readonly process: Process;
  readonly spells: readonly Spell[];
  readonly seed: number;
}

/** The means in one spell. */
export interface Recoveries<Figure = Estimate> {
  readonly recovered: Figure;
  /** In initial premiums. */
  readonly reinstated: Figure;
}

/** Keeps these paths apart from those that the prices are for. */
const FIRST_STREAM = 2 ** 28 + 2 ** 31;
/** The normal interval is not trusted on fewer. */
const FEWEST_PATHS = 200;
/** For each amount: its sum, that of its square, and the paths on which it is not 0. */
const SUMS = 3;

const NO_VARIANCE =
  "What a cover without a `limit` recovers has to be simulated here, and the claims have no variance, so that would have no true error.";

function horizonOf(spells: readonly Spell[]): number {
  return Math.max(...spells.map(({ year, share }) => year + share));
}

/** The amounts go by cover, then by spell, and then come in pairs: recovered, reinstated. */
export function simulateRecoveries({ input, stream, paths, deadline }: Block<RecoveriesInput>): Tally {
  const { process, spells } = input;
  const [covers, horizon] = [process.covers ?? [], horizonOf(spells)];
  const random = new Random(input.seed, FIRST_STREAM + stream);
  const generator = new CoveredGenerator(incomingOf(process, horizon, random), covers);
  const spellsOfYear: number[][] = [];
  spells.forEach(({ year }, place) => (spellsOfYear[year] ??= []).push(place));
  const amounts = new Float64Array(2 * covers.length * spells.length);
  const observer: PathObserver = {
    afterClaim({ time }) {
      for (const spell of spellsOfYear[yearOf(time)] ?? []) {
        if (time * (1 - DATE_ROUNDING) > horizonOf([spells[spell]])) continue;
        for (const { place, recovered, reinstated } of generator.ledgersOfClaim()) {
          amounts[2 * (place * spells.length + spell)] += recovered;
          amounts[2 * (place * spells.length + spell) + 1] += reinstated;
        }
      }
    },
  };
  const evaluator = new PathEvaluator(
    { process, ruinWhen: "negative", horizon },
    generator,
    observer,
    deadline,
  );
  const sums = new Float64Array(SUMS * amounts.length);
  const isLate = Date.now() >= deadline;
  for (let path = 0; path < paths; path++) {
    amounts.fill(0);
    // A block that is cut short counts for nothing, as its long paths would be missing.
    if (isLate || evaluator.follow(1) === 0)
      return { paths: 0, unfinished: 0, effort: 0, sums: sums.fill(0) };
    for (let k = 0; k < amounts.length; k++) {
      sums[SUMS * k] += amounts[k];
      sums[SUMS * k + 1] += amounts[k] ** 2;
      if (amounts[k] > 0) sums[SUMS * k + 2]++;
    }
  }
  return { paths, unfinished: 0, effort: paths * effortPerPath(process, horizon), sums };
}

/** About what a recovery comes to that is too rare for the paths to show. Undefined if recoveries have no variance. */
function unseenRecovery(process: Process, place: number, horizon: number, paths: number): number | undefined {
  const covers = process.covers as readonly Cover[];
  const { treaty, lines } = covers[place];
  const before = { ...process, covers: covers.slice(0, place) };
  if (isUnlimited(treaty) && !hasMoment(exposedLaws(before, horizon, lines), 2)) return undefined;
  const rarity = Math.min(1e-3, 1e-3 / (paths * claimsPerPath(process, horizon)));
  const sizes = cappedLaws(before, horizon, lines).map((law) => law.upperQuantile(rarity));
  const limit = treaty.kind === "quota_share" ? undefined : treaty.limit;
  return Math.min(Math.max(0, ...sizes), limit ?? Infinity, paidBandOf(treaty).width);
}

/** By cover and spell. `allowed` gives the error in a recovery from its mean and its standard deviation. */
export function* simulatedRecoveries(
  input: RecoveriesInput,
  allowed: (mean: number, deviation: number) => number,
  run: { readonly method: string; readonly deadline: number; readonly paths?: number },
): Steps<Recoveries[][]> {
  const { process, spells } = input;
  const [covers, horizon] = [process.covers ?? [], horizonOf(spells)];
  const meansIn = ({ sums, paths }: Tally): (Recoveries<Mean> | undefined)[][] =>
    covers.map(({ treaty }, place) => {
      const unseen = unseenRecovery(process, place, horizon, paths);
      return spells.map((_, spell) => {
        const at = 2 * SUMS * (place * spells.length + spell);
        return unseen === undefined
          ? undefined
          : {
              recovered: meanOf(sums.subarray(at), paths, unseen),
              reinstated: meanOf(sums.subarray(at + SUMS), paths, reinstatedOf(treaty, unseen)),
            };
      });
    });
  const needs = (tally: Tally): Need[] => {
    const recoveries = meansIn(tally).flatMap((means) => means.flatMap((mean) => mean?.recovered ?? []));
    // A cover that is all but never hit has no accuracy of its own to reach, and one that is hit sets the scale.
    const least =
      Math.max(0, ...recoveries.map(({ value, deviation }) => allowed(value, deviation))) / recoveries.length;
    const growths = recoveries.map(({ value, error, deviation }) =>
      Math.min(FEWEST_PATHS, (error / Math.max(least, allowed(value, deviation))) ** 2 || 0),
    );
    return needFor([...growths, FEWEST_PATHS / tally.paths], tally);
  };
  const sums = 2 * SUMS * covers.length * spells.length;
  const { tally } = yield* runRounds({
    ...run,
    input,
    effortPerPath: effortPerPath(process, horizon),
    sums,
    needs,
  });
  const notes = [`Simulated ${countPaths(tally.paths)} of the covers.`];
  const estimateOf = (mean: Mean | undefined): Estimate => {
    if (tally.paths < FEWEST_PATHS)
      return noValue(
        run.paths ? `Under ${FEWEST_PATHS} paths are too few for a true error. Simulate more.` : OUT_OF_TIME,
      );
    if (!mean) return noValue(NO_VARIANCE);
    return { value: mean.value, error: mean.error, errorKind: "confidence", converged: true, notes };
  };
  return meansIn(tally).map((means) =>
    means.map((mean) => ({
      recovered: estimateOf(mean?.recovered),
      reinstated: estimateOf(mean?.reinstated),
    })),
  );
}

interface Mean {
  readonly value: number;
  readonly error: number;
  readonly deviation: number;
}

function meanOf([total, squares, hits]: Float64Array, paths: number, unseen: number): Mean {
  const value = total / paths;
  const deviation = Math.sqrt(Math.max(0, squares / paths - value ** 2));
  // The widening allows for the skew of an amount that is seen only a few times.
  const error =
    ((Z * deviation) / Math.sqrt(paths)) * (1 + 10 / (1 + hits)) + (UNSEEN_PATHS * unseen) / paths;
  return { value, error, deviation };
}
