import { NEGLIGIBLE_PROBABILITY } from "../answers/accuracy";
import type { Finding } from "../catalog/entry";
import { ruinFloor } from "../engines/ladder/dependent";
import { hiddenFactorOf } from "../laws/dependence";
import { ifAtomsFit } from "../laws/distributions/law";
import { formatNumber } from "../numerics/format";
import { withSamplesCondensed } from "../process/from-data";
import type { Process } from "../process/process";

export function checkRuinFloor(model: Process, horizon: number | undefined): Finding[] {
  if (horizon !== Infinity) return [];
  // Each of a copula's conditional means walks over all the atoms.
  const condensed = hiddenFactorOf(model.dependence) ? withSamplesCondensed(model) : model;
  // The method reports a law with too many atoms when it runs.
  const { value, error } = ifAtomsFit(() => ruinFloor(condensed), undefined) ?? {};
  // Certain ruin has a diagnostic of its own.
  if (!value || value < NEGLIGIBLE_PROBABILITY || value === 1) return [];
  const mostDigits = condensed === model ? 6 : 2;
  const digits = Math.max(1, Math.min(mostDigits, Math.round(Math.log10(value / (error ?? value)))));
  const message =
    `No capital brings the probability of ruin below ${formatNumber(value, digits)}. With that probability, the ` +
    "dependence keeps the claims at or above the premium on average, for ever. A higher premium or a weaker " +
    "dependence lowers this floor, and a finite horizon has none.";
  return [{ code: "ruin-floor", severity: "warning", message, path: ["model", "dependence"] }];
}
