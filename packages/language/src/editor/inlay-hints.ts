import { setImmediate as nextTurn } from "node:timers/promises";
import {
  checkValue,
  lawOf,
  MODEL_SETTINGS,
  steadyClaimsRate,
  steadyValue,
  streamsOf,
  variesInTime,
  type Claims,
  type RiskModel,
} from "@ruin/solver";
import type { AstNode } from "langium";
import { CancellationToken, type InlayHint, type Range } from "vscode-languageserver";
import { readSetting } from "../checks/readings";
import type { Environment } from "../evaluation/environment";
import { dataOf, isWhole } from "../evaluation/value";
import { isAssignment, isReference, type Assignment, type Reference } from "../generated/ast";
import type { Program } from "../program/program";
import { descendantsOf } from "../syntax/descendants";
import { placeOf } from "../syntax/place";
import { DATA } from "../vocabulary";
import { counted, oneLine } from "../wording";
import { initialDistribution, rounded } from "./figures";
import { Uses } from "./uses";

/** A number under its caption. It is undefined in a use that has none. */
type Term = { readonly caption: string; readonly value: number } | undefined;

const LOADING = "loading";
/** A loading this small is the rounding of a premium that breaks even. */
const ROUNDING = 1e-12;

/** A sweep may go through many files, and a hint has to fit on its line. */
const MOST_COLUMNS = 2;
/** Enough to hold a sum of billions against a ledger, to the cent. */
const LEDGER_DIGITS = 13;

const HINTS: ReadonlyMap<
  string,
  { subjects: string[]; tooltip: string; terms(environment: Environment): Term[] }
> = new Map([
  ["claims", { subjects: ["claims"], tooltip: "The mean claim, before any reinsurance.", terms: meanClaims }],
  [
    "premium",
    {
      subjects: ["premium", "arrivals", "claims"],
      tooltip:
        "The premium rate is (1 + loading) times the expected claims per unit of time, before any reinsurance.",
      terms: (environment) => [otherFormOfPremium(environment)],
    },
  ],
]);

function validSetting<Key extends keyof RiskModel>(
  environment: Environment,
  key: Key,
): RiskModel[Key] | undefined {
  const setting = MODEL_SETTINGS.find((each) => each.key === key);
  const value = setting && readSetting(environment, setting)?.value;
  if (!setting || !value || !isWhole(value)) return undefined;
  const isFaulty = checkValue(setting, dataOf(value)).some(({ severity }) => severity === "error");
  return isFaulty ? undefined : (dataOf(value) as RiskModel[Key]);
}

function meanClaims(environment: Environment): Term[] {
  const claims = validSetting(environment, "claims");
  if (!claims) return [undefined];
  return streamsOf({ claims }).map((stream) => {
    const distribution = initialDistribution(stream.claims);
    const caption = [...(variesInTime(stream.claims) ? ["initial"] : []), ...stream.path, "mean"].join(" ");
    return distribution && { caption, value: lawOf(distribution).mean };
  });
}

/** The expected gross claims per unit of time, if they are steady, finite and above 0. */
export function breakEvenRate(environment: Environment): number | undefined {
  const [arrivals, claims] = [validSetting(environment, "arrivals"), validSetting(environment, "claims")];
  if (!arrivals || !claims || variesInTime([arrivals, claims])) return undefined;
  const isSound = (stream: { claims: Claims }): boolean => initialDistribution(stream.claims) !== undefined;
  const rate = streamsOf({ claims }).every(isSound) ? steadyClaimsRate({ arrivals, claims }) : undefined;
  return rate !== undefined && rate > 0 && rate < Infinity ? rate : undefined;
}

function otherFormOfPremium(environment: Environment): Term {
  const [premium, claimsRate] = [validSetting(environment, "premium"), breakEvenRate(environment)];
  if (!premium || claimsRate === undefined) return undefined;
  if (premium.kind === "loading") return { caption: "rate", value: (1 + premium.x) * claimsRate };
  const rate = premium.kind === "rate" ? steadyValue(premium.c) : undefined;
  if (rate === undefined) return undefined;
  const loading = rate / claimsRate - 1;
  return { caption: LOADING, value: Math.abs(loading) < ROUNDING ? 0 : loading };
}

/** Where the uses differ it gives their range, and it ends in "…" if it does not speak for all of them. */
function labelOf(terms: readonly Term[], isComplete: boolean): string | undefined {
  const known = terms.filter((term) => term !== undefined);
  const parts = [...new Set(known.map(({ caption }) => caption))].map((caption) => {
    const values = known.filter((term) => term.caption === caption).map(({ value }) => value);
    const ends = [Math.min(...values), Math.max(...values)].map((value) =>
      caption === LOADING ? `${rounded(100 * value)}%` : rounded(value),
    );
    return `${caption} ${[...new Set(ends)].join(" to ")}`;
  });
  if (parts.length === 0) return undefined;
  return [...parts, ...(isComplete && known.length === terms.length ? [] : ["…"])].join(", ");
}

function settingHint(setting: Assignment, uses: Uses): InlayHint | undefined {
  const hint = HINTS.get(setting.name);
  if (!hint) return undefined;
  const { readings, isComplete } = uses.survey(uses.runsOf(setting), hint.subjects, ({ environment }) =>
    hint.terms(environment),
  );
  const label = labelOf(
    readings.map(({ result }) => result),
    isComplete,
  );
  return label ? hintAfter(setting, label, hint.tooltip) : undefined;
}

function dataHint(call: Reference, uses: Uses): InlayHint | undefined {
  const { readings, isComplete } = uses.valuesOf(call, (value) =>
    value.type === "list" && value.origin === call ? value.summary : undefined,
  );
  const labels = new Set(
    readings.map(
      ({ result: { column, count, sum, largest } }) =>
        `${oneLine(column)}: ${counted(count, "value")}, sum ${rounded(sum, LEDGER_DIGITS)}, largest ${rounded(largest, LEDGER_DIGITS)}`,
    ),
  );
  if (labels.size === 0) return undefined;
  const rest = isComplete && labels.size <= MOST_COLUMNS ? [] : ["…"];
  const label = [...[...labels].slice(0, MOST_COLUMNS), ...rest].join("; ");
  return hintAfter(call, label, "The column that was read, without the rows that were left out.");
}

function hintAfter(node: AstNode, label: string, tooltip: string): InlayHint {
  const { source, end } = placeOf(node);
  return { position: source.document.positionAt(end), label, tooltip, paddingLeft: true };
}

/** What was read after `data`, the mean after `claims`, and after `premium` the loading of a rate or the rate of a loading. */
export async function inlayHintsIn(
  program: Program,
  range: Range,
  cancellation = CancellationToken.None,
): Promise<InlayHint[]> {
  const { root, document } = program.root;
  const [from, to] = [document.offsetAt(range.start), document.offsetAt(range.end)];
  const settings = [...root.models, ...root.scenarios]
    .flatMap(({ members }) => members.filter(isAssignment))
    .filter(({ name }) => HINTS.has(name));
  const calls = descendantsOf(root)
    .filter(isReference)
    .filter(({ name, called }) => called && name === DATA.name);
  const subjects = [...calls, ...settings].filter(
    (each) => from <= placeOf(each).end && placeOf(each).end <= to,
  );
  const uses = new Uses(program);
  const hints: InlayHint[] = [];
  const isStillWanted = async (): Promise<boolean> => {
    await nextTurn();
    return !cancellation.isCancellationRequested;
  };
  for (const subject of subjects) {
    if (!(await isStillWanted())) return [];
    const hint = isAssignment(subject) ? settingHint(subject, uses) : dataHint(subject, uses);
    if (hint) hints.push(hint);
  }
  if (!uses.namespace.data.isBehind) return hints;
  const reading = uses.namespace.data.catchUp();
  while (!reading.next().done) if (!(await isStillWanted())) return [];
  return inlayHintsIn(program, range, cancellation);
}
