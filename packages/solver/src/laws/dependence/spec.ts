import type { Clayton } from "./clayton";
import type { CommonShock } from "./common-shock";
import type { Comonotonic } from "./comonotonic";
import type { Frank } from "./frank";
import type { Gaussian } from "./gaussian";
import type { Gumbel } from "./gumbel";
import type { Independent } from "./independent";
import type { Joe } from "./joe";
import type { Student } from "./student";

/** Ties every two claims alike. */
type Copula = Independent | Comonotonic | CommonShock | Clayton | Gumbel | Frank | Joe | Gaussian | Student;

/** Ties each claim to the one before. */
export interface Serial {
  readonly kind: "serial";
  readonly copula: Copula;
}

export type Dependence = Copula | Serial;
