// Solves one generated model, and holds the answer against the best that can be known about it.
import { checkProblem, solve } from "@ruin/solver";
import { DISAGREEMENT, distanceFromPaths, pathsOf, QUANTITIES } from "./against-paths";
import { generate } from "./generate";
import { tryLaw } from "./laws";

const RUIN = { kind: "ruin" };

/** A second solve may take this long, and is not tried after a first that took longer. */
const SECOND_OPINION_SECONDS = 2;
/** For a quantity other than ruin. A tighter run of it is tried only after one that was quick. */
const [QUANTITY_SECONDS, QUICK_SECONDS] = [3, 0.3];

export function applies(problem, method) {
  return checkProblem({ ...problem, method }, [RUIN]).every(({ severity }) => severity !== "error");
}

/**
 * `ratio` is how far the answer is surely off, as a share of its error: over 1 is a miss. The reference's own error
 * is given to the answer, so a reference only counts if that error is small beside it, or both are rounding.
 */
function compare(answer, reference, against) {
  if (answer.value === null || answer.error === null || reference.value === null || reference.error === null)
    return [];
  const isRounding = answer.errorKind === "exact" && reference.errorKind === "exact";
  if (!isRounding && reference.error > answer.error / 5) return [];
  const excess = Math.abs(answer.value - reference.value) - reference.error;
  return [
    {
      kind: answer.errorKind,
      method: answer.method,
      against,
      ratio: excess <= 0 ? 0 : excess / answer.error,
    },
  ];
}

function* comparisons(problem, answer, seed) {
  const by = (method, more = {}) =>
    solve({ ...problem, method, quantity: RUIN, ...more }, SECOND_OPINION_SECONDS);
  if (answer.errorKind === "estimate") {
    yield* compare(
      answer,
      by({ kind: answer.method }, { accuracy: Math.max(answer.error / 30, 1e-300) }),
      "a tighter run",
    );
  } else if (answer.method === "closed_form") {
    yield* compare(by({ kind: "lattice" }), answer, "a closed form");
  } else if (answer.errorKind === "exact") {
    const other = { kind: problem.horizon === Infinity ? "picard_lefevre" : "rulliere_loisel" };
    if (other.kind !== answer.method && applies(problem, other))
      yield* compare(answer, by(other), "another method");
  }
  if (answer.errorKind === "confidence") return;

  // The answer now serves as the reference for methods that share little or nothing with it.
  const isModerate = answer.value > 0.01 && answer.value < 0.99;
  const [simulation, rareEvent, bracket] = [
    { kind: "simulation", paths: 2000 },
    { kind: "rare_event", paths: 2000 },
    { kind: "lattice", bracket: true },
  ];
  if (isModerate && applies(problem, simulation)) yield* compare(by(simulation), answer, "another method");
  if (!isModerate && seed % 10 === 0 && answer.value > 1e-30 && applies(problem, rareEvent))
    yield* compare(by(rareEvent), answer, "another method");
  if (seed % 4 === 1 && applies(problem, bracket))
    yield* compare(by(bracket, { accuracy: 0.005 }), answer, "another method");
}

function timed(question, timeLimit) {
  const start = performance.now();
  const answer = solve(question, timeLimit);
  return { answer, seconds: (performance.now() - start) / 1000 };
}

/** Every other model with a finite horizon is also asked for one more quantity, each in turn. */
function examineQuantity(problem, seed, paths, timeLimit) {
  const entry = QUANTITIES[1 + ((seed >> 1) % (QUANTITIES.length - 1))];
  const { quantity } = entry;
  if (seed % 2 === 1 || problem.horizon === Infinity) return undefined;
  if (checkProblem(problem, [quantity]).some(({ severity }) => severity === "error")) return undefined;
  const { answer, seconds } = timed({ ...problem, quantity }, timeLimit);
  const isRefinable =
    answer.errorKind === "estimate" && answer.converged && answer.value !== 0 && seconds < QUICK_SECONDS;
  const relativeAccuracy = Math.max(answer.error / Math.abs(answer.value) / 30, 1e-14);
  const tighter = isRefinable && solve({ ...problem, quantity, relativeAccuracy }, SECOND_OPINION_SECONDS);
  return {
    kind: quantity.kind,
    answer,
    distance: distanceFromPaths(entry, problem, answer, paths),
    comparisons: tighter ? compare(answer, tighter, `a tighter run of ${quantity.kind}`) : [],
  };
}

export function examine(seed, timeLimit) {
  const drawn = generate(seed);
  const { problem, family, label } = drawn;
  const { answer, seconds } = timed({ ...problem, quantity: RUIN }, timeLimit);
  const isQuick = answer.converged && seconds < SECOND_OPINION_SECONDS;
  const paths = pathsOf(problem, drawn.timeUnit);
  const ruin = {
    kind: RUIN.kind,
    answer,
    distance: distanceFromPaths(QUANTITIES[0], problem, answer, paths),
  };
  const other = isQuick
    ? examineQuantity(problem, seed, paths, Math.min(timeLimit, QUANTITY_SECONDS))
    : undefined;
  return {
    seed,
    family,
    label,
    answer,
    seconds,
    simulated: other ? [ruin, other] : [ruin],
    comparisons: [...(isQuick ? comparisons(problem, answer, seed) : []), ...(other?.comparisons ?? [])],
    law: isQuick && seed % 3 === 0 ? tryLaw(drawn, answer, seed / 3, SECOND_OPINION_SECONDS) : undefined,
  };
}

/** What the promise rules out in a single model. A 95% interval that is out by three times is no bad luck. */
export function faultsOf({ seed, label, answer, comparisons, simulated, law }) {
  const isFault = ({ kind, ratio }) => ratio > (kind === "exact" || kind === "bound" ? 1 : 3);
  return [
    ...(answer.value === null || (answer.value >= 0 && answer.value <= 1)
      ? []
      : [`the value is ${answer.value}`]),
    ...comparisons
      .filter(isFault)
      .map(({ method, against, ratio }) => `${method} misses ${against} by ${ratio} times its error`),
    ...simulated
      .filter(({ distance }) => distance > DISAGREEMENT || Number.isNaN(distance))
      .map(
        ({ kind, answer: { value, error, method }, distance }) =>
          `${kind} of ${value} ± ${error} by ${method} is ${distance.toFixed(1)} standard deviations from the simulation`,
      ),
    ...(law?.isBroken ? [`it is not so that ${law.name}`] : []),
  ].map((fault) => `Model ${seed} (${label}): ${fault}`);
}
