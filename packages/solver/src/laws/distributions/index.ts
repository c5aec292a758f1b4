import { lawOfPart } from "../retained/parts";
import { beta } from "./beta";
import { burr } from "./burr";
import { constant } from "./constant";
import { discrete } from "./discrete";
import { empirical, type Empirical } from "./empirical";
import { erlang } from "./erlang";
import { exponential } from "./exponential";
import type { Family } from "./family";
import { fitFamily } from "./fit";
import { gamma } from "./gamma";
import { geometric } from "./geometric";
import { gpd } from "./gpd";
import { inverseGamma } from "./inverse-gamma";
import { inverseGaussian } from "./inverse-gaussian";
import { inverseWeibull } from "./inverse-weibull";
import type { Law } from "./law";
import { layerFamily } from "./layer";
import { logarithmic } from "./logarithmic";
import { loggamma } from "./loggamma";
import { loglogistic } from "./loglogistic";
import { lognormal } from "./lognormal";
import { mixtureFamily } from "./mixture";
import { pareto } from "./pareto";
import { pareto1 } from "./pareto1";
import { phaseType } from "./phase-type";
import { scaledFamily } from "./scaled";
import { shiftedFamily } from "./shifted";
import type { Distribution, Fit } from "./spec";
import { splicedFamily } from "./spliced";
import { truncatedFamily } from "./truncated";
import { uniform } from "./uniform";
import { weibull } from "./weibull";

export type { Distribution, Empirical, Fit };
export type { Atom, Law, Tail } from "./law";

export const FIT = fitFamily(lawOf);

export const DISTRIBUTIONS: readonly Family[] = [
  exponential,
  gamma,
  erlang,
  weibull,
  lognormal,
  pareto,
  pareto1,
  burr,
  gpd,
  inverseGaussian,
  loglogistic,
  inverseGamma,
  inverseWeibull,
  loggamma,
  beta,
  uniform,
  constant,
  phaseType,
  logarithmic,
  geometric,
  discrete,
  empirical,
  FIT,
  mixtureFamily(lawOf),
  truncatedFamily(lawOf),
  layerFamily(lawOf),
  scaledFamily(lawOf),
  shiftedFamily(lawOf),
  splicedFamily(lawOf),
];

/** The mathematics of a valid distribution. Cheap to call, but a law keeps its tables: hold on to it in a loop. */
export function lawOf(spec: Distribution): Law {
  if (spec.kind === "part") return lawOfPart(spec, lawOf(spec.gross));
  const family = DISTRIBUTIONS.find(({ name }) => name === spec.kind);
  if (!family) throw new RangeError(`There is no distribution named ${spec.kind}.`);
  return family.law(spec);
}

/** The rate of a distribution that is exponential, under whatever name it is written. */
export function exponentialRate(spec: Distribution): number | undefined {
  return lawOf(spec).exponentialRate;
}
