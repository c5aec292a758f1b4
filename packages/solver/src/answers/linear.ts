import { exactEstimate, weakestKind, type Answer } from "./answer";

/** A weighted sum of answers, whose errors add up. It has the method of the most doubtful. The caller judges its accuracy. */
export function linearSum(
  terms: readonly (readonly [weight: number, answer: Answer])[],
  method: string,
): Answer {
  const counted = terms.filter(([weight]) => weight !== 0);
  const unknown = counted.find(([, { value, error }]) => value === null || error === null)?.[1];
  if (unknown) return { ...unknown, value: null, converged: false };
  let [value, error] = [0, 0];
  for (const [weight, answer] of counted) {
    value += weight * (answer.value as number);
    error +=
      Math.abs(weight) * ((answer.error as number) + Number.EPSILON * Math.abs(answer.value as number));
  }
  const errorKind = weakestKind(counted.map(([, answer]) => answer.errorKind));
  const doubtful = counted.map(([, answer]) => answer).filter((answer) => answer.errorKind === errorKind);
  const weakest = doubtful.find((answer) => answer.method !== method) ?? { method, notes: [] };
  const notes = errorKind === "confidence" ? weakest.notes : [];
  return { ...exactEstimate(value, error, notes), errorKind, method: weakest.method };
}
