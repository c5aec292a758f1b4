import { checkProblem, isIndependent, type Answer, type Question } from "@ruin/solver";
import { answerQuestions } from "./answer-questions";
import { partsOf, without } from "./company";
import { answerCurves, curveKey, type Curve, type CurveFamily, type Workplace } from "./curves";
import { groupBy } from "./group-by";
import { spreadEvenly } from "./spread-evenly";

/** More curves than this would be lost among their companions. */
const MOST_ACCOMPANIED = 3;
const SECONDS_FOR_TAILS = 1;
/** On a logarithmic axis, an error under this share of the value hardly shows. */
const TAIL_ACCURACY = 0.05;
const SMALLEST_SHARPENED = 1e-12;

export interface Guide extends Curve {
  readonly kind: "bound" | "asymptote";
  /** The place of the curve that it goes with. */
  readonly curve: number;
}

/** Lundberg's bound for each curve against capital that has one, and otherwise the asymptote, if there is one. */
export async function computeGuides(
  curves: readonly Curve<unknown>[],
  workplace: Workplace,
): Promise<Guide[]> {
  const bound = { kind: "lundberg_bound" } as const;
  const guides = (curves.length > MOST_ACCOMPANIED ? [] : curves).map((curve, place) => {
    const hasBound = checkProblem(curve.points[0].question, [bound]).every(
      ({ severity }) => severity !== "error",
    );
    const change = hasBound ? { quantity: bound } : { method: { kind: "asymptotic" } as const };
    return { ...recast(curve, (question) => ({ ...question, ...change })), hasBound, place };
  });
  // The bound is the same at every horizon.
  const distinct = groupBy(guides, ({ hasBound, points: [{ question }] }) =>
    curveKey(hasBound ? { ...question, horizon: 1, accuracy: undefined } : question),
  ).map(([guide]) => guide);
  const answered = await answerCurves(distinct, workplace);
  return answered.map((curve, index) => ({
    ...curve,
    kind: distinct[index].hasBound ? "bound" : "asymptote",
    curve: distinct[index].place,
  }));
}

export function withIndependentClaims(question: Question): Question {
  return { ...question, model: without(question.model, "dependence") };
}

export interface Comparison {
  readonly dependent: readonly Curve[];
  /** Curves that differ only in their dependence share one. */
  readonly independent: readonly Curve[];
  /** How many curves have dependent claims. */
  readonly available: number;
}

export function hasDependentClaims({ model }: Pick<Question, "model">): boolean {
  return partsOf(model).some(({ dependence }) => !isIndependent(dependence));
}

export function dependentCurves<Found>({ curves }: CurveFamily<Found>): Curve<Found>[] {
  return curves.filter(({ points }) => hasDependentClaims(points[0].question));
}

export async function compareWithIndependence(
  family: CurveFamily,
  workplace: Workplace,
): Promise<Comparison> {
  const all = dependentCurves(family);
  const dependent = spreadEvenly(all, MOST_ACCOMPANIED);
  const twins = groupBy(
    dependent.map((curve) => recast(curve, withIndependentClaims)),
    ({ points: [{ question }] }) => curveKey({ ...question, accuracy: undefined }),
  ).map(([twin], _, groups) => ({
    ...twin,
    label: groups.length > 1 ? `${twin.label}, with independent claims` : "With independent claims",
  }));
  return { dependent, independent: await answerCurves(twins, workplace), available: all.length };
}

/** Asks again, to a relative accuracy, for the small probabilities that a logarithmic axis brings into view. */
export async function sharpenTails(family: CurveFamily, workplace: Workplace): Promise<CurveFamily> {
  const rough = family.curves.flatMap(({ points }) => points.filter(({ answer }) => isRough(answer)));
  const answers = await answerQuestions(
    rough.map(({ question }) => ({ ...question, accuracy: undefined, relativeAccuracy: TAIL_ACCURACY })),
    { ...workplace, timeLimit: SECONDS_FOR_TAILS },
  );
  const sharper = new Map(rough.map((point, place) => [point, answers[place]]));
  const curves = family.curves.map((curve) => ({
    ...curve,
    points: curve.points.map((point) => {
      const answer = sharper.get(point);
      return answer && (answer.error ?? Infinity) < (point.answer.error ?? 0) ? { ...point, answer } : point;
    }),
  }));
  return { ...family, curves };
}

/** A simulation would use all the time, and gain little. */
function isRough({ value, error, errorKind }: Answer): boolean {
  if (value === null || error === null || errorKind === "confidence") return false;
  return error > TAIL_ACCURACY * value && value > SMALLEST_SHARPENED;
}

function recast({ label, points }: Curve<unknown>, change: (question: Question) => Question): Curve<unknown> {
  return { label, points: points.map((point) => ({ ...point, question: change(point.question) })) };
}
