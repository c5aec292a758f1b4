// The table of the families that might be fitted to a sample.
import { isCountFit, type Answer, type FamilyEvidence, type Line, type LossPlots } from "@ruin/solver";
import { isReinsured, paysReinstatements } from "../company";
import { loadedOn, premiumHorizon } from "../fits/family-answers";
import { isSupported, type Candidate } from "../fits/ranking";
import type { FitSubject } from "../fits/subjects";
import { groupBy } from "../group-by";
import { supportedDigits, unitOfDigit } from "../output/digits";
import { threeDigits } from "../output/figures";
import { formatAmount, grouped } from "../output/labels";
import { sentences } from "./charts";
import { fitVerdict } from "./fit-verdict";
import type { FamilyView, FigureView, FitView } from "./model";
import { quantityLabel } from "./sentence";

/** With the model's own, they fit the panel of a window that is 720 pixels high. */
const MOST_UNFOLDED = 5;
/** A note of more families than this is given once, under the table, unless it is a few words. */
const [MOST_REPEATS, FEW_WORDS] = [2, 30];
const [BLANK, NONE]: FigureView[] = [{ value: "" }, { value: "–" }];

/** As in `The fit of the claims' tail in Fire`. */
export function fitTitle({ fit, line, path }: FitSubject): string {
  const whole = isCountFit(fit) ? "counts" : path.includes("wait") ? "waits" : path[0];
  const part = path.findLast((name) => ["body", "tail", "threshold"].includes(name));
  const { name } = line as Partial<Line>;
  return `The fit of the ${whole}${part ? `' ${part}` : ""}${name ? ` in ${name}` : ""}`;
}

export function fitTable(
  subject: FitSubject,
  candidates: readonly Candidate[],
  plots?: LossPlots | null,
): Omit<FitView, "title" | "charts" | "pending"> {
  const { fit, point } = subject;
  const loaded = loadedOn(subject);
  const hasPremiums = loaded.premium || loaded.cover;
  const hasDistances = !isCountFit(fit);
  const shared = sharedNotes(candidates);
  const isFolded = (candidate: Candidate, place: number): boolean =>
    candidates.length > MOST_UNFOLDED &&
    !candidate.isOwn &&
    (place >= MOST_UNFOLDED || (place > 0 && !isSupported(candidate)));

  const familyView = (candidate: Candidate, place: number): FamilyView => {
    const { family, isOwn, evidence, lag, answer, premium } = candidate;
    const figures = [
      threeDigits(answer),
      ...(hasPremiums ? [premium === null ? NONE : threeDigits(premium)] : []),
      ...[evidence?.aic, lag, evidence?.bic].map((criterion) => fixed(criterion, 1)),
      ...(hasDistances ? [statistic(evidence?.ks), statistic(evidence?.ad)] : []),
    ];
    return {
      name: family,
      isOwn,
      isSupported: isSupported(candidate),
      isFolded: isFolded(candidate, place),
      figures:
        lag === undefined
          ? figures.map((_, column) => (column ? BLANK : { value: evidence ? "no fit" : "not tried" }))
          : figures,
      parameters: evidence ? parametersOf(evidence) : "",
      remark: remarkOn(candidate, shared) || undefined,
    };
  };

  const answers = candidates.flatMap(({ answer }) => answer ?? []);
  const premium = isReinsured(point.problem.model) ? "Net premium" : "Premium";
  return {
    summary: fitVerdict(subject, candidates, plots?.censored === 0 ? plots.count : undefined),
    headings: [
      "Family",
      quantityLabel(point.rows[0]).replace(/ \(.*/, ""),
      ...(hasPremiums ? [premium] : []),
      ...["AIC", "ΔAIC", "BIC"],
      ...(hasDistances ? ["KS", "AD"] : []),
      "Parameters (standard errors)",
    ],
    families: candidates.map(familyView),
    folded: describeFolded(candidates.filter(isFolded)),
    notes: [
      sentences([
        `ΔAIC is the AIC less the best one${hasDistances ? ", KS is Kolmogorov-Smirnov and AD Anderson-Darling" : ""}: lower is better.`,
        hasPremiums &&
          `The ${premium.toLowerCase()} is that up to time ${formatAmount(premiumHorizon(subject))}${paysReinstatements(point.problem.model) ? ", before reinstatements" : ""}.`,
        "An answer without ± is rounded to three digits.",
        ...describeMethods(subject, answers),
      ]),
      ...shared,
    ],
  };
}

function describeMethods({ point }: FitSubject, answers: readonly Answer[]): (string | false)[] {
  const method = point.problem.method?.kind ?? "auto";
  return [
    method !== "auto" && `The model's own is by \`${method}\`, and the others by \`auto\`.`,
    answers.some(({ errorKind }) => errorKind === "confidence") && "Simulated ones have 95% intervals.",
  ];
}

function sharedNotes(candidates: readonly Candidate[]): string[] {
  const notes = candidates.flatMap(({ evidence, lag }) => (lag === undefined ? [] : (evidence?.notes ?? [])));
  return groupBy(notes, (note) => note)
    .filter((repeats) => repeats.length > MOST_REPEATS && repeats[0].length > FEW_WORDS)
    .map(([note]) => note);
}

function remarkOn({ evidence, failure, lag, answer }: Candidate, shared: readonly string[]): string {
  if (!evidence) return `It was not fitted: ${failure}`;
  // The table has tried the other families already.
  if (lag === undefined) return sentences(evidence.notes).replace(/ Try another family.*/, "");
  const why = answer?.value === null ? answer.notes[0] : undefined;
  const isSaid = (note: string): boolean =>
    shared.includes(note) || (/mean is infinite/.test(note) && /no finite mean/.test(why ?? ""));
  return sentences([why, ...evidence.notes.filter((note) => !isSaid(note))]);
}

function describeFolded(folded: readonly Candidate[]): string | undefined {
  if (folded.length === 0) return undefined;
  const kinds = groupBy(folded, kindOf).map((group) =>
    group.length < folded.length ? `${group.length} ${kindOf(group[0])}` : kindOf(group[0]),
  );
  return `${folded.length} more ${folded.length > 1 ? "families" : "family"}: ${kinds.join(", ")}`;
}

function kindOf(candidate: Candidate): string {
  if (candidate.lag === undefined) return candidate.evidence ? "without a fit" : "not tried";
  return isSupported(candidate) ? "well supported" : "poorly supported";
}

/** Each down to the second digit of its standard error, or to its own second, as in `shape 0.611 (0.035)`. */
function parametersOf({ parameters, standardErrors }: FamilyEvidence): string {
  return Object.entries(parameters ?? {})
    .map(([name, value]) => {
      const error = standardErrors?.[name];
      if (!error) return `${name} ${formatAmount(value)}`;
      const [estimate, spread] = [value, error].map((x) =>
        grouped(supportedDigits(x, unitOfDigit(Math.min(error, Math.abs(x)), 2)).value),
      );
      return `${name} ${estimate} (${spread})`;
    })
    .join(", ");
}

function fixed(value: number | null | undefined, decimals: number): FigureView {
  return typeof value === "number" ? { value: grouped(value.toFixed(decimals)) } : NONE;
}

/** Two digits, or all that stand before the point. */
function statistic(value: number | null | undefined): FigureView {
  return fixed(value, value ? Math.min(6, Math.max(0, 1 - Math.floor(Math.log10(value)))) : 0);
}
