// What the table of the families comes to, in a few sentences.
import { isCountFit, type Answer } from "@ruin/solver";
import { loadedOn, NOT_FOUND } from "../fits/family-answers";
import { isSupported, SUPPORTED_WITHIN, type Candidate } from "../fits/ranking";
import type { FitSubject } from "../fits/subjects";
import { threeDigits } from "../output/figures";
import { grouped } from "../output/labels";
import { sentences } from "./charts";
import { inSentence, quantityLabel } from "./sentence";

/** Under the true law, √n times the Kolmogorov-Smirnov statistic exceeds this once in a hundred samples, and under a fitted one less often. */
const KS_AT_ONE_PERCENT = 1.63;

type Answered = Candidate & { readonly answer: Answer & { readonly value: number } };

/** `count` is that of the values, where none is censored. */
export function fitVerdict(subject: FitSubject, candidates: readonly Candidate[], count?: number): string {
  const supported = candidates.filter(isSupported);
  const missing = candidates.filter(({ evidence }) => !evidence).length;
  const untried =
    missing > 0 && `The ranking lacks ${missing} of the ${candidates.length} families, which may be better.`;
  if (supported.length === 0)
    return missing > 0 ? "No family was fitted." : "No family can be fitted to these values.";
  const [best] = supported;
  const isRejected = count !== undefined && (best.evidence?.ks ?? 0) * Math.sqrt(count) > KS_AT_ONE_PERCENT;
  return sentences([
    describeSpread(subject, supported),
    describeOwn(candidates, supported),
    isRejected && "Even the best is further from the data than chance explains, by KS.",
    describeLoading(subject),
    untried,
  ]);
}

function describeSpread(subject: FitSubject, supported: readonly Candidate[]): string {
  const quantity = `the ${inSentence(quantityLabel(subject.point.rows[0]).replace(/ \(.*/, ""))}`;
  const test = `well supported (AIC within ${SUPPORTED_WITHIN} of the best)`;
  const isPending = supported.some(({ answer }) => !answer);
  const answered = supported
    .filter((candidate): candidate is Answered => typeof candidate.answer?.value === "number")
    .sort((a, b) => a.answer.value - b.answer.value);
  if (supported.length === 1) {
    const [only] = supported;
    const outcome =
      isPending || answered.length > 0 ? `with it ${quantity} is ${figureOf(only)}` : "it has no answer";
    return `Only \`${only.family}\` is ${test}${only.isOwn ? "" : `, and ${outcome}`}.`;
  }

  const start = `${supported.length === 2 && isCountFit(subject.fit) ? "Both" : supported.length} families are ${test}`;
  if (isPending) return `${start}, and with them ${quantity} runs from … to ….`;
  const late = supported.filter(({ answer }) => answer === NOT_FOUND).length;
  const silent = supported.length - answered.length - late;
  const rest = [
    silent > 0 && `${silent} of them ${silent > 1 ? "give" : "gives"} no answer`,
    late > 0 && `${late} could not be solved in time`,
  ]
    .filter(Boolean)
    .join(" and ");
  if (answered.length === 0) return `${start}, but ${rest}.`;
  const [lowest, highest] = [answered[0], answered[answered.length - 1]];
  const named = (candidate: Candidate): string => `${figureOf(candidate)} (\`${candidate.family}\`)`;
  const spread =
    answered.length === 1
      ? `is ${named(lowest)}`
      : figureOf(lowest) === figureOf(highest)
        ? `is ${figureOf(lowest)}`
        : `runs from ${named(lowest)} to ${named(highest)}`;
  return `${start}, and with them ${quantity} ${spread}${rest && `; ${rest}`}.`;
}

function describeOwn(candidates: readonly Candidate[], supported: readonly Candidate[]): string | false {
  const own = candidates.find(({ isOwn }) => isOwn) as Candidate;
  const name = `The model's \`${own.family}\``;
  if (own.lag === undefined) return own.evidence ? `${name} has no fit.` : false;
  if (!isSupported(own))
    return `${name} is poorly supported: its AIC is ${grouped(own.lag.toFixed(1))} over the best.`;
  if (supported.length === 1) return "It is the model's family.";
  return `${name} is ${own === supported[0] ? "the best of" : "among"} them.`;
}

function describeLoading(subject: FitSubject): string | false {
  const { premium, cover } = loadedOn(subject);
  if (premium)
    return `The \`loading\` prices each family by its own mean, so each has a different premium${cover ? " and cost of cover" : ""}.`;
  return (
    cover && "The `loading` of a treaty prices each family differently, so each has its own net premium."
  );
}

function figureOf({ answer }: Candidate): string {
  const { value, error } = threeDigits(answer);
  return error ? `${value}${error.startsWith("±") ? "" : ","} ${error}` : value;
}
