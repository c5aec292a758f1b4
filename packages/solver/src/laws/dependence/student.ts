import { logOneMinusExpNeg, logOnePlusExp } from "../../numerics/log-scale";
import { studentQuantile, studentTail } from "../../numerics/student";
import { axisRule, logGammaAxis } from "./axis";
import type { HiddenFactor } from "./factor";
import type { Family } from "./family";
import { ellipticalTau, normalFactor, normalScores, rhoParameter } from "./gaussian";

export interface Student {
  readonly kind: "student";
  readonly rho: number;
  readonly df: number;
}

/** Beyond this, a t variable is held by its logarithm, as it overflows with few degrees of freedom. */
const HUGE = 1e100;

/** Under this, the claims follow the scale far more than the shared normal, so the lines run along the scale. */
const WEAK_RHO = 0.02;

/** The shared normal, and sqrt(chi-square / df) as its log and itself. The score is the t variable. */
function studentFactor({ rho, df }: Student): HiddenFactor {
  const normal = normalFactor(rho);
  const logQuantile = studentQuantile(df);
  const sizeAt = (tail: number): number => {
    const logSize = logQuantile(tail);
    return logSize < Math.log(HUGE) ? Math.exp(logSize) : HUGE * logSize;
  };
  const largestScale = Math.sqrt(1 + 10 / df);
  const squeeze = (score: number): number => 4 * Math.asinh((score * largestScale) / 4);
  const normalScore = (score: number, at: readonly number[]): number =>
    Math.abs(score) < HUGE ? score * at[2] : Math.sign(score) * Math.exp(Math.abs(score) / HUGE + at[1]);
  return {
    rule: (level, negligible) =>
      axisRule(logGammaAxis(df / 2), level, negligible / 2).flatMap((scale) => {
        const logScale = (scale.at[0] - Math.log(df / 2)) / 2;
        const tails = Math.min(0.1, negligible / (20 * 2 ** level * scale.weight));
        return normal.rule(level, tails).map(({ weight, at }) => ({
          weight: weight * scale.weight,
          at: [at[0], logScale, Math.exp(logScale)],
        }));
      }),
    lines(level, negligible) {
      const scales = logGammaAxis(df / 2);
      const at = (shared: number, logGamma: number): number[] => {
        const logScale = (logGamma - Math.log(df / 2)) / 2;
        return [shared, logScale, Math.exp(logScale)];
      };
      const [line, alongScale] = [normal.lines(level, negligible)[0], scales.line];
      return rho < WEAK_RHO
        ? normal.rule(level, negligible).map(({ weight, at: [shared] }) => ({
            ...alongScale,
            weight,
            isMonotone: false,
            at: (x) => at(shared, alongScale.at(x)[0]),
          }))
        : axisRule(scales, level, negligible).map(({ weight, at: [logGamma] }) => ({
            ...line,
            weight,
            at: (x) => at(line.at(x)[0], logGamma),
          }));
    },
    score: (cdf, survival) => (cdf < 0.5 ? -sizeAt(cdf) : sizeAt(survival)),
    survivalGiven: (score, at) => normal.survivalGiven(normalScore(score, at), at),
    cdfGiven: (score, at) => normal.cdfGiven(normalScore(score, at), at),
    curveGiven(at) {
      const line = normal.curveGiven(at);
      return { ...line, scale: line.scale * at[2] };
    },
    // With fewer degrees of freedom, scores that matter are held by their logarithms.
    isAffine: df >= 0.25,
    // The scale seldom exceeds `largestScale`, and a score only matters at scales that bring it under about 4.
    stride: (one, other) => normal.stride(squeeze(one), squeeze(other)),
  };
}

export const student: Family<Student> = {
  name: "student",
  category: "dependence",
  doc:
    "Student's t copula, with the same correlation `rho` between any two claims. Extreme claims come " +
    "together, even at `rho: 0`. Kendall's tau is 2 arcsin(ρ) / π.",
  example: "student(rho: 0.4, df: 4)",
  parameters: [
    rhoParameter("student"),
    {
      name: "df",
      type: "number",
      range: { above: 0 },
      doc: "The degrees of freedom. Fewer tie the extremes more closely; many approach `gaussian`.",
    },
  ],
  samplingCost: 6,
  association({ rho, df }) {
    const tail = 2 * studentTail(df + 1)(Math.log(((df + 1) * (1 - rho)) / (1 + rho)) / 2);
    return { tau: ellipticalTau(rho), lowerTail: tail, upperTail: tail };
  },
  // The claims share a scale whatever rho is.
  isIndependent: () => false,
  sharedChance: ({ rho }) => (rho === 1 ? 1 : undefined),
  factor: studentFactor,
  sampler({ rho, df }, law, random) {
    const scores = normalScores(rho, random);
    const tailAt = studentTail(df);
    // The log of sqrt(chi-square / df), which underflows for a small df.
    let logScale = 0;
    return {
      startPath(): void {
        scores.startPath();
        logScale = (random.logGamma(df / 2) - Math.log(df / 2)) / 2;
      },
      // The score is log(1 + |T|), with the sign of the t variable T.
      nextScore(): number {
        const normal = scores.nextScore();
        return Math.sign(normal) * logOnePlusExp(Math.log(Math.abs(normal)) - logScale);
      },
      claimAt(score): number {
        const size = Math.abs(score);
        const tail = tailAt(size + logOneMinusExpNeg(size));
        return score < 0 ? law.quantile(tail) : law.upperQuantile(tail);
      },
    };
  },
};
