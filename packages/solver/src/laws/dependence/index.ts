import type { Random } from "../../numerics/random";
import type { Law } from "../distributions/law";
import { clayton } from "./clayton";
import { commonShock } from "./common-shock";
import { comonotonic } from "./comonotonic";
import type { HiddenFactor } from "./factor";
import type { Association, ClaimSampler, Family } from "./family";
import { frank } from "./frank";
import { gaussian } from "./gaussian";
import { gumbel } from "./gumbel";
import { independent, type Independent } from "./independent";
import { joe } from "./joe";
import { serial } from "./serial";
import type { Dependence, Serial } from "./spec";
import { student } from "./student";

export type { ClaimSampler, Dependence };

export const DEPENDENCES: readonly Family[] = [
  independent,
  comonotonic,
  commonShock,
  clayton,
  gumbel,
  frank,
  joe,
  gaussian,
  student,
  { ...serial, association: ({ copula }: Serial) => associationOf(copula) },
];

const INDEPENDENT: Independent = { kind: "independent" };

function familyOf(spec: Dependence): Family {
  const family = DEPENDENCES.find(({ name }) => name === spec.kind);
  if (!family) throw new RangeError(`There is no dependence named ${spec.kind}.`);
  return family;
}

/** Also true at the independent limit of a family, such as `gumbel(theta: 1)`. */
export function isIndependent(spec: Dependence = INDEPENDENT): boolean {
  return familyOf(spec).isIndependent(spec);
}

/** Between any two claims, or for `serial` between two in a row. */
export function associationOf(spec: Dependence): Association {
  return familyOf(spec).association(spec);
}

function simplest(spec: Dependence = INDEPENDENT): Dependence {
  return isIndependent(spec) ? INDEPENDENT : spec;
}

export function claimSampler(spec: Dependence | undefined, law: Law, random: Random): ClaimSampler {
  const dependence = simplest(spec);
  return familyOf(dependence).sampler(dependence, law, random);
}

/** Roughly how many times longer a claim takes to draw than an independent one. */
export function samplingCost(spec: Dependence | undefined): number {
  return familyOf(simplest(spec)).samplingCost;
}

export function sharedChanceOf(spec: Dependence | undefined): number | undefined {
  const dependence = simplest(spec);
  return familyOf(dependence).sharedChance?.(dependence);
}

/** Undefined for independent claims, for those that share a size, and for `serial`. */
export function hiddenFactorOf(spec: Dependence | undefined): HiddenFactor | undefined {
  const dependence = simplest(spec);
  return sharedChanceOf(spec) === undefined ? familyOf(dependence).factor?.(dependence) : undefined;
}
