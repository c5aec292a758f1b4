import { checkStepOf, isOnStep } from "./model/ruin-check";
import { contentKey } from "./numerics/fixed-list";
import { findQuantity, type Question } from "./quantities";

/** All that questions must have in common to share their work: everything but what a cell holds. */
function sharedPart(question: Question): unknown {
  const { model, horizon, quantity } = question;
  const step = checkStepOf(question);
  return {
    ...question,
    model: { ...model, capital: undefined },
    // A horizon between two checks is a check of its own, which no other cell has.
    horizon: horizon === Infinity || (step !== undefined && !isOnStep(step, horizon) && horizon),
    quantity: findQuantity(quantity.kind).group ?? quantity.kind,
  };
}

/** Questions with the same key can share their work. */
export function batchKey(question: Question): string {
  return contentKey(sharedPart(question));
}

function isSame(one: unknown, other: unknown): boolean {
  if (one === other) return true;
  if (typeof one !== "object" || typeof other !== "object" || !one || !other) return false;
  if (Array.isArray(one))
    return (
      Array.isArray(other) && one.length === other.length && one.every((item, i) => isSame(item, other[i]))
    );
  const [left, right] = [one as Record<string, unknown>, other as Record<string, unknown>];
  for (const key in left) if (!isSame(left[key], right[key])) return false;
  for (const key in right) if (!(key in left)) return false;
  return true;
}

/** The indices of the questions, in groups that can share their work and may be passed together to `solveSteps`. */
export function batchesOf(questions: readonly Question[]): number[][] {
  const batches = new Map<string, number[]>();
  let last: { shared: unknown; batch: number[] } | undefined;
  questions.forEach((question, index) => {
    const shared = sharedPart(question);
    // Along a sweep most questions are like the one before, which is far quicker to see than a key is to write.
    if (!last || !isSame(shared, last.shared)) {
      const key = contentKey(shared);
      last = { shared, batch: batches.get(key) ?? [] };
      batches.set(key, last.batch);
    }
    last.batch.push(index);
  });
  return [...batches.values()];
}
