// From a company to one process: the retained claims of each line, and one premium, net of every cover.
import { isIndependent } from "../../laws/dependence";
import type { Expression } from "../../laws/time/expression";
import { sumOfTerms } from "../../laws/time/sum-of-terms";
import { steadyValue, variesInTime } from "../../laws/time/varying";
import type { Poisson } from "../../model/arrivals";
import { isGapRule, type LineClaims, type PlainClaims } from "../../model/claims";
import { NO_PREMIUM } from "../../model/premium";
import type { RiskModel } from "../../model/risk-model";
import { contentKey } from "../../numerics/fixed-list";
import type { Covered } from "../covers";
import type { Price, Process } from "../process";
import { accountsOf } from "../reinsurance/accounts";
import { steadyTotal } from "../reinsurance/premium";
import { coversIn } from "./cede";

export interface Purpose {
  readonly isPriced: boolean;
  /** Whether Poisson lines are pooled even where they vary in time. Their mixture is then far more work than they are apart. */
  readonly needsOneBook: boolean;
}

/** For a company that passes its checks. A cost above a constant premium leaves a rate of 0. */
export function joinLines(company: RiskModel, { isPriced, needsOneBook }: Purpose): Process {
  const accounts = accountsOf(company);
  return {
    ...claimsOfAll(accounts.retained, coversIn(accounts, isPriced), needsOneBook),
    premium: isPriced ? netOfAll(accounts.received, accounts.paid) : NO_PREMIUM,
  };
}

function netOfAll(received: readonly Price[], paid: readonly Price[]): Process["premium"] {
  const [income, cost] = [received, paid].map(steadyTotal);
  return income === undefined || cost === undefined
    ? { kind: "net", received, paid }
    : { kind: "rate", c: Math.max(0, income - cost) };
}

/** The lines as one stream of claims where they are one, and otherwise side by side. */
export function claimsOfAll(
  lines: readonly LineClaims[],
  { covers }: Pick<Covered, "covers">,
  needsOneBook: boolean,
): Omit<Process, "premium"> {
  const [{ arrivals, claims, dependence }] = lines;
  if (lines.length === 1) return { arrivals, claims, dependence, ...(covers && { covers }) };
  const areCoveredAlike = covers?.every((cover) => cover.lines.length === lines.length) ?? true;
  return areCoveredAlike && lines.every(isPlainPoisson) && (needsOneBook || !variesInTime(lines))
    ? { ...pooled(lines), ...(covers && { covers: covers.map((cover) => ({ ...cover, lines: [0] })) }) }
    : { ...sideBySide(lines), ...(covers && { covers }) };
}

export function sideBySide(lines: readonly LineClaims[]): Omit<Process, "premium"> {
  return {
    arrivals: { kind: "superposed", parts: lines.map(({ arrivals }) => arrivals) },
    claims: { kind: "by_line", lines },
  };
}

interface PlainPoisson extends LineClaims {
  readonly arrivals: Poisson;
  readonly claims: PlainClaims;
}

function isPlainPoisson(line: LineClaims): line is PlainPoisson {
  return line.arrivals.kind === "poisson" && !isGapRule(line.claims) && isIndependent(line.dependence);
}

/** Keeps the lines' shares defined at a time when none of them has claims. */
const LEAST_RATE = 1e-290;

/** Independent Poisson lines are one, whose claim comes from each with the share of its rate. */
function pooled(all: readonly PlainPoisson[]): Omit<Process, "premium"> {
  const active = all.filter(({ arrivals }) => steadyValue(arrivals.rate) !== 0);
  const lines = active.length > 0 ? active : all.slice(0, 1);
  const rates = lines.map(({ arrivals: { rate } }) => steadyValue(rate) ?? rate);
  const arrivals: Poisson = { kind: "poisson", rate: sumOfTerms(rates) };
  const parts = lines.map(({ claims }) => claims);
  if (new Set(parts.map(contentKey)).size === 1) return { arrivals, claims: parts[0] };
  const weights = rates.map((rate): Expression => {
    if (typeof arrivals.rate === "number") return (rate as number) / arrivals.rate;
    const whole = sumOfTerms([arrivals.rate, LEAST_RATE * rates.length]);
    return { op: "/", left: sumOfTerms([rate, LEAST_RATE]), right: whole };
  });
  return { arrivals, claims: { kind: "mixture", weights, parts } };
}
