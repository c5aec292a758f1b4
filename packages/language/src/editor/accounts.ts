// What a model takes in and expects to pay for each unit of time, before any reinsurance.
import {
  checkValue,
  MODEL_SETTINGS,
  plainArrivals,
  steadyClaimsRate,
  steadyValue,
  streamsOf,
  variesInTime,
  type RiskModel,
} from "@ruin/solver";
import type { Readings } from "../checks/readings";
import { dataOf, isWhole } from "../evaluation/value";
import { LINES } from "../vocabulary";
import { initialDistribution, rounded, type Figures } from "./figures";

/** The settings that these figures follow from. */
export const ACCOUNT_SETTINGS: readonly string[] = ["premium", "arrivals", "claims", LINES];

/** A loading this small is the rounding of a premium that breaks even. */
const ROUNDING = 1e-12;

export function validSetting<Key extends keyof RiskModel>(
  { settings }: Readings,
  key: Key,
): RiskModel[Key] | undefined {
  const [setting, value] = [MODEL_SETTINGS.find((each) => each.key === key), settings.get(key)?.value];
  if (!setting || !value || !isWhole(value)) return undefined;
  const isFaulty = checkValue(setting, dataOf(value)).some(({ severity }) => severity === "error");
  return isFaulty ? undefined : (dataOf(value) as RiskModel[Key]);
}

function overLines(
  { lines }: Readings,
  figureOf: (line: Readings) => number | undefined,
): number | undefined {
  const total = lines.reduce((sum, line) => sum + (figureOf(line) ?? NaN), 0);
  return lines.length === 0 || Number.isNaN(total) ? undefined : total;
}

/** Undefined where they are at fault or vary in time. */
export function expectedClaims(readings: Readings): number | undefined {
  if (readings.settings.has(LINES)) return overLines(readings, expectedClaims);
  const [arrivals, claims] = [validSetting(readings, "arrivals"), validSetting(readings, "claims")];
  if (!arrivals || !claims || variesInTime([arrivals, claims])) return undefined;
  const isSound = streamsOf({ claims }).every((stream) => initialDistribution(stream.claims));
  return isSound ? steadyClaimsRate({ arrivals: plainArrivals(arrivals), claims }) : undefined;
}

/** The expected claims, if they are finite and above 0. */
export function breakEvenRate(readings: Readings): number | undefined {
  const rate = expectedClaims(readings);
  return rate !== undefined && rate > 0 && rate < Infinity ? rate : undefined;
}

/** Undefined where it is at fault or varies in time. */
export function premiumRate(readings: Readings): number | undefined {
  if (!readings.settings.has("premium")) return overLines(readings, premiumRate);
  const premium = validSetting(readings, "premium");
  if (premium?.kind !== "loading") return premium?.kind === "rate" ? steadyValue(premium.c) : undefined;
  const claims = expectedClaims(readings);
  return claims !== undefined && claims < Infinity ? (1 + premium.x) * claims : undefined;
}

export function loadingOf(readings: Readings): number | undefined {
  const [premium, claims] = [premiumRate(readings), breakEvenRate(readings)];
  if (premium === undefined || claims === undefined) return undefined;
  const loading = premium / claims - 1;
  return Math.abs(loading) < ROUNDING ? 0 : loading;
}

export function accountFigures(readings: Readings): Figures | undefined {
  const [claims, premium, loading] = [expectedClaims, premiumRate, loadingOf].map((figureOf) =>
    figureOf(readings),
  );
  if (claims === undefined && premium === undefined) return undefined;
  return {
    ...(claims !== undefined && { "Expected claims": claims === Infinity ? "infinite" : rounded(claims) }),
    ...(premium !== undefined && { Premium: rounded(premium) }),
    ...(loading !== undefined && { Loading: `${rounded(100 * loading)}%` }),
  };
}
