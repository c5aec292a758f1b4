import { lawOfPart, type ClaimPart } from "../retained/parts";
import { burr, type Burr } from "./burr";
import { constant, type Constant } from "./constant";
import { discrete, type Discrete } from "./discrete";
import { empirical, type Empirical } from "./empirical";
import { erlang, type Erlang } from "./erlang";
import { exponential, type Exponential } from "./exponential";
import type { Family } from "./family";
import { fitFamily, type Fit } from "./fit";
import { gamma, type Gamma } from "./gamma";
import { geometric, type Geometric } from "./geometric";
import { gpd, type Gpd } from "./gpd";
import { inverseGaussian, type InverseGaussian } from "./inverse-gaussian";
import type { Law } from "./law";
import { logarithmic, type Logarithmic } from "./logarithmic";
import { lognormal, type Lognormal } from "./lognormal";
import { mixtureFamily, type Mixture } from "./mixture";
import { pareto, type Pareto } from "./pareto";
import { pareto1, type Pareto1 } from "./pareto1";
import { phaseType, type PhaseType } from "./phase-type";
import { truncatedFamily, type Truncated } from "./truncated";
import { uniform, type Uniform } from "./uniform";
import { weibull, type Weibull } from "./weibull";

export type { Empirical, Fit };
export type { Atom, Law, Tail } from "./law";

export type Distribution =
  | Exponential
  | Gamma
  | Erlang
  | Weibull
  | Lognormal
  | Pareto
  | Pareto1
  | Burr
  | Gpd
  | InverseGaussian
  | Uniform
  | Constant
  | PhaseType
  | Logarithmic
  | Geometric
  | Discrete
  | Empirical
  | Fit
  | Mixture
  | ClaimPart
  | Truncated;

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
