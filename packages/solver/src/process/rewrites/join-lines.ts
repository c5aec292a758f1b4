// From a company to one process: the retained claims of each line, and one premium, net of every cover.
import { isIndependent } from "../../laws/dependence";
import type { Expression } from "../../laws/time/expression";
import { sumOfTerms } from "../../laws/time/sum-of-terms";
import { steadyValue, variesInTime } from "../../laws/time/varying";
import { plainArrivals, type Poisson } from "../../model/arrivals";
import { isGapRule, type LineClaims, type PlainClaims } from "../../model/claims";
import { NO_PREMIUM } from "../../model/premium";
import { treatyOf } from "../../model/reinsurance";
import type { GrossModel, RiskModel } from "../../model/risk-model";
import { contentKey } from "../../numerics/fixed-list";
import { sum } from "../../numerics/lists";
import { constantPremiumRate } from "../income";
import type { NetPremium, Price, Process } from "../process";
import { priceOfCover } from "../reinsurance/premium";
import { isOutOfReach, retainedClaims } from "./cede";

/** A model's lines at all depths, with the premiums that it receives and those that it pays for cover. */
export interface Accounts extends Omit<NetPremium, "kind"> {
  readonly retained: readonly LineClaims[];
}

/** A model without lines counts as its own only line. Nothing is priced yet, so the premiums may be left out. */
export function accountsOf(model: RiskModel, names: readonly string[] = []): Accounts {
  const parts = model.lines?.map((line) => accountsOf(line, [...names, line.name])) ?? [];
  const gross = grossLinesOf(model, names);
  const incoming = model.lines ? parts.flatMap((part) => part.retained) : gross;
  const { premium } = model;
  const priced = premium?.kind === "loading" ? gross : gross.slice(0, 1);
  const received = premium
    ? priced.map(({ arrivals, claims }): Price => ({ premium, arrivals, claims }))
    : parts.flatMap((part) => part.received);

  const paid = parts.flatMap((part) => part.paid);
  const treaty = treatyOf(model);
  const retained = incoming.map((line, place) => {
    if (!treaty || isOutOfReach(line, treaty)) return line;
    // The waits of `after_claim` follow the gross claims, whose threshold a first treaty may have moved.
    const stream = { ...line, arrivals: gross[place].arrivals };
    paid.push(priceOfCover(stream, treaty));
    return { ...stream, ...retainedClaims(stream, treaty) };
  });
  return { retained, received, paid };
}

/** The lines of a model at all depths, before any reinsurance. */
export function grossLinesOf(model: RiskModel, names: readonly string[] = []): LineClaims[] {
  return (
    model.lines?.flatMap((line) => grossLinesOf(line, [...names, line.name])) ?? [
      lineOf(model as GrossModel, names),
    ]
  );
}

function lineOf({ arrivals, claims, dependence }: GrossModel, names: readonly string[]): LineClaims {
  return { names, arrivals: plainArrivals(arrivals), claims, dependence };
}

export interface Purpose {
  readonly isPriced: boolean;
  /** Whether Poisson lines are pooled even where they vary in time. Their mixture is then far more work than they are apart. */
  readonly needsOneBook: boolean;
}

/** For a company that passes its checks. A cost above a constant premium leaves a rate of 0. */
export function joinLines(company: RiskModel, { isPriced, needsOneBook }: Purpose): Process {
  const { retained, received, paid } = accountsOf(company);
  return {
    ...claimsOfAll(retained, needsOneBook),
    premium: isPriced ? netOfAll(received, paid) : NO_PREMIUM,
  };
}

/** The sum of premiums per unit of time, unless one of them varies. */
export function steadyTotal(prices: readonly Price[]): number | undefined {
  const rates = prices.map((price) => constantPremiumRate(price, Infinity));
  return rates.includes(undefined) ? undefined : sum(rates as number[]);
}

function netOfAll(received: readonly Price[], paid: readonly Price[]): Process["premium"] {
  const [income, cost] = [received, paid].map(steadyTotal);
  return income === undefined || cost === undefined
    ? { kind: "net", received, paid }
    : { kind: "rate", c: Math.max(0, income - cost) };
}

/** The lines as one stream of claims where they are one, and otherwise side by side. */
function claimsOfAll(lines: readonly LineClaims[], needsOneBook: boolean): Omit<Process, "premium"> {
  const [{ arrivals, claims, dependence }] = lines;
  if (lines.length === 1) return { arrivals, claims, dependence };
  return lines.every(isPlainPoisson) && (needsOneBook || !variesInTime(lines))
    ? pooled(lines)
    : sideBySide(lines);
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
