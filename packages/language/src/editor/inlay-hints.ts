import { setImmediate as nextTurn } from "node:timers/promises";
import { lawOf, streamsOf, variesInTime } from "@ruin/solver";
import type { AstNode } from "langium";
import { CancellationToken, type InlayHint, type Range } from "vscode-languageserver";
import { readSettings, type Readings } from "../checks/readings";
import { BUILT_INS } from "../evaluation/functions";
import { isAssignment, isReference, type Assignment, type Reference } from "../generated/ast";
import type { DataSummary } from "../plan";
import type { Program } from "../program/program";
import { descendantsOf } from "../syntax/descendants";
import { placeOf } from "../syntax/place";
import { LINES, READERS } from "../vocabulary";
import { counted, oneLine } from "../wording";
import {
  ACCOUNT_SETTINGS,
  breakEvenRate,
  expectedClaims,
  loadingOf,
  premiumRate,
  validSetting,
} from "./accounts";
import { initialDistribution, rounded } from "./figures";
import { Uses } from "./uses";

/** A number under its caption. It is undefined in a use that has none. */
type Term = { readonly caption: string; readonly value: number } | undefined;

const LOADING = "loading";

/** A sweep may go through many files, and a hint has to fit on its line. */
const MOST_COLUMNS = 2;
/** Enough to hold a sum of billions against a ledger, to the cent. */
const LEDGER_DIGITS = 13;

const HINTS: ReadonlyMap<
  string,
  { subjects: readonly string[]; tooltip: string; terms(readings: Readings): Term[] }
> = new Map([
  ["claims", { subjects: ["claims"], tooltip: "The mean claim, before any reinsurance.", terms: meanClaims }],
  [
    "premium",
    {
      subjects: ACCOUNT_SETTINGS,
      tooltip:
        "The premium rate is (1 + loading) times the expected claims per unit of time, before any reinsurance.",
      terms: otherFormOfPremium,
    },
  ],
  [
    LINES,
    {
      subjects: ACCOUNT_SETTINGS,
      tooltip: "The sums over the lines per unit of time, before any reinsurance.",
      terms: sumsOfLines,
    },
  ],
]);

function meanClaims(readings: Readings): Term[] {
  const claims = validSetting(readings, "claims");
  if (!claims) return [undefined];
  return streamsOf({ claims }).map((stream) => {
    const distribution = initialDistribution(stream.claims);
    const caption = [...(variesInTime(stream.claims) ? ["initial"] : []), ...stream.path, "mean"].join(" ");
    return distribution && { caption, value: lawOf(distribution).mean };
  });
}

function termOf(caption: string, value: number | undefined): Term {
  return value === undefined ? undefined : { caption, value };
}

function otherFormOfPremium(readings: Readings): Term[] {
  if (validSetting(readings, "premium")?.kind !== "loading") return [termOf(LOADING, loadingOf(readings))];
  return [termOf("rate", breakEvenRate(readings) && premiumRate(readings))];
}

/** A company's own premium has its own hint. */
function sumsOfLines(readings: Readings): Term[] {
  const premium = readings.settings.has("premium") ? undefined : termOf("premium", premiumRate(readings));
  return [termOf("expected claims", expectedClaims(readings)), ...(premium ? [premium] : [])];
}

/** Where the uses differ it gives their range, and it ends in "…" if it does not speak for all of them. */
function labelOf(
  terms: readonly Term[],
  isComplete: boolean,
  show: (value: number) => string = rounded,
): string | undefined {
  const known = terms.filter((term) => term !== undefined);
  const parts = [...new Set(known.map(({ caption }) => caption))].map((caption) => {
    const values = known.filter((term) => term.caption === caption).map(({ value }) => value);
    const ends = [Math.min(...values), Math.max(...values)].map((value) =>
      caption === LOADING ? `${rounded(100 * value)}%` : show(value),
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
    hint.terms(readSettings(environment)),
  );
  const label = labelOf(
    readings.map(({ result }) => result),
    isComplete,
  );
  return label ? hintAfter(setting, label, hint.tooltip) : undefined;
}

function describeColumn({ content, count, sum, largest, first, last, distinct = 0 }: DataSummary): string {
  if (content === "dates") return `${counted(count, "date")}, ${first} to ${last}`;
  if (content === "labels") return `${counted(count, "label")}, ${distinct.toLocaleString("en-US")} distinct`;
  return `${counted(count, "value")}, sum ${rounded(sum, LEDGER_DIGITS)}, largest ${rounded(largest, LEDGER_DIGITS)}`;
}

/** How much `where` keeps, and how many years `per_year` counts. */
function listHint(call: Reference, uses: Uses): InlayHint | undefined {
  const { readings, isComplete } = uses.valuesOf(call, (value) =>
    value.type === "list" && value.origin === call && !value.whyUndefined ? value.column : undefined,
  );
  const terms = readings.map(({ result }): Term => ({
    caption: result.tally === undefined ? "keeps" : "years",
    value: result.elements.length,
  }));
  const label = labelOf(terms, isComplete, (count) => count.toLocaleString("en-US"));
  return label ? hintAfter(call, label, "How many elements the list has.") : undefined;
}

function dataHint(call: Reference, uses: Uses): InlayHint | undefined {
  const { readings, isComplete } = uses.valuesOf(call, (value) =>
    value.type === "list" && value.origin === call ? value.summary : undefined,
  );
  const labels = new Set(
    readings.map(({ result }) => `${oneLine(result.column)}: ${describeColumn(result)}`),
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

/** What was read after `data` or kept after `where`, the mean after `claims`, the sums after `lines`, and after `premium` the loading of a rate or the rate of a loading. */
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
    .filter(({ name, called }) => called && (READERS.has(name) || BUILT_INS.get(name)?.givesList));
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
    const hint = isAssignment(subject)
      ? settingHint(subject, uses)
      : (READERS.has(subject.name) ? dataHint : listHint)(subject, uses);
    if (hint) hints.push(hint);
  }
  if (!uses.namespace.data.isBehind) return hints;
  const reading = uses.namespace.data.catchUp();
  while (!reading.next().done) if (!(await isStillWanted())) return [];
  return inlayHintsIn(program, range, cancellation);
}
