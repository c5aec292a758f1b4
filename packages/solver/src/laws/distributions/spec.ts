// Distributions as plain data. Those that hold another distribution are declared here, as their types are recursive.

import type { ClaimTerms } from "../retained/treaty";
import type { Beta } from "./beta";
import type { Burr } from "./burr";
import type { Constant } from "./constant";
import type { Discrete } from "./discrete";
import type { Empirical } from "./empirical";
import type { Erlang } from "./erlang";
import type { Exponential } from "./exponential";
import type { Gamma } from "./gamma";
import type { Geometric } from "./geometric";
import type { Gpd } from "./gpd";
import type { InverseGamma } from "./inverse-gamma";
import type { InverseGaussian } from "./inverse-gaussian";
import type { InverseWeibull } from "./inverse-weibull";
import type { Logarithmic } from "./logarithmic";
import type { Loggamma } from "./loggamma";
import type { Loglogistic } from "./loglogistic";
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
  | Loglogistic
  | InverseGamma
  | InverseWeibull
  | Loggamma
  | Beta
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
  | Truncated
  | Layer
  | Scaled
  | Shifted
  | Spliced;

export interface Fit {
  readonly kind: "fit";
  readonly family: FamilyName;
  readonly data: readonly number[];
  /** One threshold for all the values, or one for each. */
  readonly above?: number | readonly number[];
  /** For each value, whether the true loss was only known to be at least that. */
  readonly censored?: readonly boolean[];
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

export interface Layer {
  readonly kind: "layer";
  readonly distribution: Distribution;
  readonly deductible?: number;
  readonly limit?: number;
  readonly franchise?: boolean;
}

export interface Scaled {
  readonly kind: "scaled";
  readonly distribution: Distribution;
  readonly factor: number;
}

export interface Shifted {
  readonly kind: "shifted";
  readonly distribution: Distribution;
  readonly amount: number;
}

export interface Spliced {
  readonly kind: "spliced";
  readonly body: Distribution;
  readonly tail: Distribution;
  readonly at: number;
  readonly tail_share?: number;
}

/** One party's part of each claim, under a treaty that gives it some. Only `netOf` makes one. */
export interface ClaimPart {
  readonly kind: "part";
  readonly side: "retained" | "ceded";
  readonly treaty: ClaimTerms;
  readonly gross: Distribution;
}
