// The programmes of a point, and the chances that each of their layers is hit and runs out.
import {
  chancesOfLayer,
  hasYearlyTerms,
  noValue,
  programmesOf,
  type ChancesOfLayer,
  type PlacedProgramme,
  type Problem,
} from "@ruin/solver";
import { runSteps } from "./answer-questions";
import { SECONDS_FOR_CURVES, type Workplace } from "./curves";
import { groupBy } from "./group-by";
import type { SolvedPoint } from "./solved-points";

const MOST_PROGRAMMES = 8;
/** Beyond the time of a chart. */
const SECONDS_FOR_EACH_LAYER = 0.25;
/** For work that does not look at the clock. */
const GRACE_SECONDS = 1;

export interface TowerSubject {
  /** Of the first year, or of the horizon where that is shorter. */
  readonly problem: Problem;
  readonly programmes: readonly PlacedProgramme[];
  /** How many the model has. */
  readonly available: number;
  /** Whether it stands above the charts. A single plain layer has little to tell, and a comparison has more. */
  readonly leads: boolean;
}

/** By programme and treaty. A quota share has none. */
export type TowerChances = readonly (readonly (ChancesOfLayer | undefined)[])[];

/** A quota share alone has nothing to draw. */
export function showsTower({ problem: { model, horizon }, rows }: SolvedPoint): boolean {
  if (horizon === 0 || rows.every(({ value }) => value === null)) return false;
  return programmesOf(model).some(({ treaties }) => treaties.some(({ kind }) => kind !== "quota_share"));
}

export function towerSubject({ problem: { model, horizon, seed }, rows }: SolvedPoint): TowerSubject {
  // A line that stands twice has one programme. The company's own comes last, and is never left out.
  const all = groupBy(programmesOf(model), ({ names }) => JSON.stringify(names)).map(([first]) => first);
  const treaties = all.flatMap((programme) => programme.treaties);
  return {
    problem: { model, horizon: Math.min(1, horizon), seed },
    programmes: all.filter((_, place) => place < MOST_PROGRAMMES - 1 || place === all.length - 1),
    available: all.length,
    leads: !rows[0].trade && (treaties.length > 1 || treaties.some(hasYearlyTerms)),
  };
}

/** Each layer has its share of the time that is left, so that one which is simulated leaves the others some. */
export async function findChances(
  { problem, programmes }: TowerSubject,
  workplace: Workplace,
): Promise<TowerChances> {
  let left = programmes
    .flatMap(({ treaties }) => treaties)
    .filter(({ kind }) => kind !== "quota_share").length;
  const end = Date.now() + 1000 * (SECONDS_FOR_CURVES + SECONDS_FOR_EACH_LAYER * left);
  const find = async (place: number): Promise<ChancesOfLayer> => {
    const milliseconds = Math.max(0, end - Date.now()) / left--;
    const steps = chancesOfLayer(problem, place, Date.now() + milliseconds);
    return runSteps(steps, milliseconds / 1000 + GRACE_SECONDS, workplace).catch((error: Error) => {
      const failure = { ...noValue(`The chances could not be found: ${error.message}`), method: "auto" };
      return { hit: failure, runsOut: failure };
    });
  };
  const found: (ChancesOfLayer | undefined)[][] = programmes.map(() => []);
  for (const [index, { treaties, first }] of programmes.entries())
    for (const [place, { kind }] of treaties.entries())
      found[index].push(kind === "quota_share" ? undefined : await find(first + place));
  return found;
}
