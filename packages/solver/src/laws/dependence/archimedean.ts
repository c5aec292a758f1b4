import type { Range } from "../../catalog/entry";
import { LOG_EPSILON, logOneMinusExpNeg } from "../../numerics/log-scale";
import type { Random } from "../../numerics/random";
import type { Curve } from "../../numerics/tabulate";
import type { Law } from "../distributions/law";
import { axisRule, type Axis } from "./axis";
import type { HiddenFactor } from "./factor";
import { whyNotNegative, type Association, type ClaimSampler, type Family } from "./family";

/** Exactly one of `theta` and `tau` is given. */
export interface ArchimedeanSpec<Kind extends string = string> {
  readonly kind: Kind;
  readonly theta?: number;
  readonly tau?: number;
  readonly rotated?: boolean;
}

/**
 * The generator psi(t) = E exp(-tV) of an Archimedean copula. Given the hidden factor V, the uniforms
 * psi(E / V) are independent, for standard exponentials E (Marshall and Olkin 1988).
 */
export interface CopulaGenerator {
  /** log V: under strong dependence V itself leaves the range of doubles. */
  sampleLogFactor(random: Random): number;
  /** log psi(t), to full relative precision. */
  logPsi(logT: number): number;
  /** log psi^-1(u), given u and 1 - u. */
  logInverse(u: number, complement: number): number;
  /** The quadrature rule for log V. */
  readonly axis: Axis;
}

interface Definition<S extends ArchimedeanSpec> {
  readonly name: S["kind"];
  readonly doc: string;
  /** The least theta, at which the claims are independent. */
  readonly independentTheta: 0 | 1;
  /** Where two claims allow more than any number of them do. */
  readonly serialRanges?: { readonly theta: Range; readonly tau: Range };
  /** For tau in (0, 1). */
  thetaOfTau(tau: number): number;
  /** Before any rotation, for every theta that two claims allow. */
  association(theta: number): Association;
  /** For theta above `independentTheta`. */
  generator(theta: number): CopulaGenerator;
}

export interface ArchimedeanFamily<S extends ArchimedeanSpec> extends Family<S> {
  theta(spec: S): number;
  generator(theta: number): CopulaGenerator;
}

/** No double can show dependence this weak, and 1 / theta would overflow not far below. */
const NEGLIGIBLE_THETA = 1e-100;

export function archimedean<S extends ArchimedeanSpec>(definition: Definition<S>): ArchimedeanFamily<S> {
  const { name, doc, independentTheta, thetaOfTau, generator } = definition;
  const theta = ({ theta, tau = 0 }: S): number =>
    theta ?? (tau < NEGLIGIBLE_THETA ? independentTheta : thetaOfTau(tau));
  // Only the families that start at theta = 0 extend to negative dependence between two claims.
  const whyNotLower =
    independentTheta === 0
      ? whyNotNegative(`${name}(...)`)
      : `This family starts at independence (theta 1, tau 0). ${whyNotNegative("frank(...)")}`;
  return {
    name,
    category: "dependence",
    doc,
    example: `${name}(theta: 2)`,
    parameters: [
      {
        name: "theta",
        type: "number",
        range: { atLeast: independentTheta },
        rangeInside: definition.serialRanges && { serial: definition.serialRanges.theta },
        whyNotLower,
        doc: `The strength of the dependence: ${independentTheta} is independent, and more is stronger.`,
      },
      {
        name: "tau",
        type: "number",
        range: { atLeast: 0, below: 1 },
        rangeInside: definition.serialRanges && { serial: definition.serialRanges.tau },
        whyNotLower,
        doc: "Kendall's rank correlation between any two claims, in place of `theta`.",
      },
      {
        name: "rotated",
        type: "boolean",
        optional: true,
        doc: "Use the survival copula, in which small and large claims change places. The default is `false`.",
      },
    ],
    alternatives: [["theta"], ["tau"]],
    samplingCost: 2,
    theta,
    generator,
    association(spec) {
      const { tau, lowerTail, upperTail } = definition.association(theta(spec));
      const tails = spec.rotated ? { lowerTail: upperTail, upperTail: lowerTail } : { lowerTail, upperTail };
      return { tau: spec.tau ?? tau, ...tails };
    },
    isIndependent: (spec) => theta(spec) - independentTheta < NEGLIGIBLE_THETA,
    factor: (spec) => archimedeanFactor(generator(theta(spec)), spec.rotated ?? false),
    sampler: (spec, law, random) =>
      archimedeanSampler(generator(theta(spec)), spec.rotated ?? false, law, random),
  };
}

const UNDER: Curve = { low: LOG_EPSILON, high: 4, at: (x) => Math.exp(-Math.exp(x)) };
const OVER: Curve = { ...UNDER, at: (x) => -Math.expm1(-Math.exp(x)) };

/** Given V, the copula's uniform is under u with chance exp(-V psi^-1(u)). */
function archimedeanFactor({ axis, logInverse }: CopulaGenerator, rotated: boolean): HiddenFactor {
  const under = (score: number, at: readonly number[]): number => UNDER.at(score + at[0]);
  const over = (score: number, at: readonly number[]): number => OVER.at(score + at[0]);
  return {
    rule: (level, negligible) => axisRule(axis, level, negligible),
    lines: () => [axis.line],
    score: (cdf, survival) => (rotated ? logInverse(survival, cdf) : logInverse(cdf, survival)),
    survivalGiven: rotated ? under : over,
    cdfGiven: rotated ? over : under,
    curveGiven: (at) => ({ curve: rotated ? UNDER : OVER, scale: 1, shift: at[0] }),
    isAffine: true,
    stride: (one, other) => Math.abs(one - other),
  };
}

/** -log u, from whichever of u and 1 - u has the digits. */
export function minusLog(u: number, complement: number): number {
  return u < 0.5 ? -Math.log(u) : -Math.log1p(-complement);
}

/** log(-log(1 - exp(-x))), also where exp(-x) underflows. */
export function logMinusLogOneMinusExpNeg(x: number): number {
  return -x < LOG_EPSILON ? -x : Math.log(-logOneMinusExpNeg(x));
}

/** The score is log(E / V). */
function archimedeanSampler(
  generator: CopulaGenerator,
  rotated: boolean,
  law: Law,
  random: Random,
): ClaimSampler {
  // A field is updated in place, where a captured variable would be allocated anew for each path.
  const path = { logFactor: NaN };
  return {
    startPath(): void {
      path.logFactor = generator.sampleLogFactor(random);
    },
    nextScore: () => random.logExponential() - path.logFactor,
    claimAt(score): number {
      const logUniform = generator.logPsi(score);
      const low = logUniform < -Math.LN2;
      const tail = low ? Math.exp(logUniform) : -Math.expm1(logUniform);
      return low === rotated ? law.upperQuantile(tail) : law.quantile(tail);
    },
  };
}

/** log(1 - exp(-t)), also where t underflows. */
export function logExponentialCdf(logT: number): number {
  return logT < LOG_EPSILON ? logT : logOneMinusExpNeg(Math.exp(logT));
}

/** The log of a geometric variable on 1, 2, ... that exceeds k with probability exp(-k * e^logHazard). */
export function sampleLogGeometric(logHazard: number, random: Random): number {
  const logWait = random.logExponential() - logHazard;
  return logWait > -LOG_EPSILON ? logWait : Math.log(1 + Math.floor(Math.exp(logWait)));
}
