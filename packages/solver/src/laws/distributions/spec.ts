// Distributions as plain data. Those that hold another distribution are declared here, as their types are recursive.

import type { Treaty } from "../retained/treaty";
import type { Burr } from "./burr";
import type { Constant } from "./constant";
import type { Discrete } from "./discrete";
import type { Empirical } from "./empirical";
import type { Erlang } from "./erlang";
import type { Exponential } from "./exponential";
import type { Gamma } from "./gamma";
import type { Geometric } from "./geometric";
import type { Gpd } from "./gpd";
import type { InverseGaussian } from "./inverse-gaussian";
import type { Logarithmic } from "./logarithmic";
import type { Lognormal } from "./lognormal";
import type { Pareto } from "./pareto";
import type { Pareto1 } from "./pareto1";
import type { PhaseType } from "./phase-type";
import type { Uniform } from "./uniform";
import type { Weibull } from "./weibull";

type Fittable =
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
  | Uniform;

export type FamilyName = Fittable["kind"];

export type Distribution =
  | Fittable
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

export interface Fit {
  readonly kind: "fit";
  readonly family: FamilyName;
  readonly data: readonly number[];
  readonly above?: number;
}

export interface Mixture {
  readonly kind: "mixture";
  readonly weights: readonly number[];
  readonly parts: readonly Distribution[];
}

export interface Truncated {
  readonly kind: "truncated";
  readonly distribution: Distribution;
  readonly above?: number;
  readonly below?: number;
}

/** One party's part of each claim, under a treaty that gives it some. Only `netOf` makes one. */
export interface ClaimPart {
  readonly kind: "part";
  readonly side: "retained" | "ceded";
  readonly treaty: Treaty;
  readonly gross: Distribution;
}
