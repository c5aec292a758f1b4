// Solves one generated model, and holds the answer against the best that can be known about it.
import { checkProblem, solve } from "@ruin/solver";
import { DISAGREEMENT, distanceFromPaths, OF_TREATIES, pathsOf, QUANTITIES, totalsAt } from "./against-paths";
import { generate } from "./generate";
import { largeBookPaths } from "./large-book-paths";
import { tryLaw } from "./laws";
import { byPlainGrid } from "./plain-grid";
import { isProgramme } from "./prices";
import { byProgrammeGrid } from "./programme-grid";

const RUIN = { kind: "ruin" };

/** A second solve may take this long, and is not tried after a first that took longer. */
const SECOND_OPINION_SECONDS = 2;
/** A quantity other than ruin gets no more time than this, within which every answer is meant to converge. */
export const PROMPT_SECONDS = 4;
/** Many questions of a programme are simulated, and more paths than this gives would be far sharper than the witness. */
export const PROGRAMME_SECONDS = 0.75;
/** A tighter run of such a quantity is tried only after one that was quick. */
const QUICK_SECONDS = 0.3;

/** Notes that say that no such number exists, which is an answer too. */
const THERE_IS_NONE =
  /^(No capital is enough|No loading is enough|There is no loading|Ruin is impossible|The [a-z ]+ is infinite)/;

export function isSettled({ converged, value, notes }) {
  return converged || (value === null && THERE_IS_NONE.test(notes[0]));
}

function isValid(problem, quantity) {
  return checkProblem(problem, [quantity]).every(({ severity }) => severity !== "error");
}

export function applies(problem, method) {
  return isValid({ ...problem, method }, RUIN);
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

function* comparisons({ problem, isLarge }, answer, seed) {
  const by = (method, more = {}) =>
    solve({ ...problem, method, quantity: RUIN, ...more }, SECOND_OPINION_SECONDS);
  if (answer.errorKind === "estimate") {
    yield* compare(
      answer,
      by({ kind: answer.method }, { accuracy: Math.max(answer.error / 30, 1e-300) }),
      "a tighter run",
    );
  } else if (answer.method === "closed_form") {
    for (const method of [{ kind: "lattice" }, { kind: "transform" }])
      if (applies(problem, method)) yield* compare(by(method), answer, "a closed form");
  } else if (answer.errorKind === "exact") {
    const other = { kind: problem.horizon === Infinity ? "picard_lefevre" : "rulliere_loisel" };
    if (other.kind !== answer.method && applies(problem, other))
      yield* compare(answer, by(other), "another method");
  }
  if (answer.errorKind === "confidence" || isLarge) return;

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

/** What shares nothing with the answer to a company's question. Unlike in `compare`, a wide error in it only makes it lenient. */
function secondOpinions(problem, quantity, answer) {
  if (answer.value === null || answer.error === null) return [];
  const byName = ["transform", "lattice"]
    .map((kind) => ({ ...problem, method: { kind } }))
    .find((other) => answer.method === "periods" && isValid(other, quantity));
  const references = {
    "the plain grid": (isProgramme(problem.model) ? byProgrammeGrid : byPlainGrid)(problem, quantity),
    "another method": byName && solve({ ...byName, quantity }, SECOND_OPINION_SECONDS / 2),
  };
  return Object.entries(references)
    .filter(([, reference]) => reference && reference.value !== null && reference.error !== null)
    .map(([against, { value, error }]) => ({
      kind: answer.errorKind,
      method: answer.method,
      against: `${against} for ${quantity.kind}`,
      ratio: Math.max(0, Math.abs(answer.value - value) - error) / answer.error || 0,
      share: error / Math.abs(value),
    }));
}

function timed(question, timeLimit) {
  const start = performance.now();
  const answer = solve(question, timeLimit);
  return { answer, seconds: (performance.now() - start) / 1000 };
}

/** Every other small model is asked for one more quantity, and every book for two, each in turn. A company adds two of its total.
 * So does a programme, which has its own three in place of one of the first two. */
export function otherQuantities({ problem, isBook, asked, hasTreaties }, seed) {
  const turns = isBook || asked ? [2 * seed, 2 * seed + 1] : seed % 2 === 0 ? [seed / 2] : [];
  const inTurn = (entries) => turns.map((turn) => entries[turn % entries.length]);
  const further = hasTreaties
    ? [QUANTITIES[1 + (seed % (QUANTITIES.length - 1))]]
    : inTurn(QUANTITIES.slice(1));
  return [...further, ...(asked ? inTurn(totalsAt(asked)) : []), ...(hasTreaties ? OF_TREATIES : [])].filter(
    ({ quantity }) => isValid(problem, quantity),
  );
}

function examineQuantity({ problem, asked }, entry, paths, timeLimit) {
  const { quantity } = entry;
  const { answer, seconds } = timed({ ...problem, quantity }, timeLimit);
  const isRefinable =
    answer.errorKind === "estimate" && answer.converged && answer.value !== 0 && seconds < QUICK_SECONDS;
  const relativeAccuracy = Math.max(answer.error / Math.abs(answer.value) / 30, 1e-14);
  const tighter = isRefinable && solve({ ...problem, quantity, relativeAccuracy }, SECOND_OPINION_SECONDS);
  return {
    kind: quantity.kind,
    answer,
    seconds,
    distance: problem.horizon < Infinity ? distanceFromPaths(entry, problem, answer, paths) : undefined,
    comparisons: tighter ? compare(answer, tighter, `a tighter run of ${quantity.kind}`) : [],
    opinions: asked ? secondOpinions(problem, quantity, answer) : [],
  };
}

export function examine(seed, allowedSeconds, programmeSeconds = PROGRAMME_SECONDS) {
  const drawn = generate(seed);
  const timeLimit = drawn.hasTreaties ? Math.min(allowedSeconds, programmeSeconds) : allowedSeconds;
  const { problem, family, label } = drawn;
  const { answer, seconds } = timed({ ...problem, quantity: RUIN }, timeLimit);
  const isQuick = answer.converged && seconds < SECOND_OPINION_SECONDS;
  const paths = drawn.isLarge ? largeBookPaths(problem) : pathsOf(problem, drawn.timeUnit);
  const ruin = {
    kind: RUIN.kind,
    answer,
    seconds,
    distance: distanceFromPaths(QUANTITIES[0], problem, answer, paths),
    opinions: drawn.asked ? secondOpinions(problem, RUIN, answer) : [],
  };
  const others = otherQuantities(drawn, seed).map((entry) =>
    examineQuantity(drawn, entry, paths, Math.min(timeLimit, PROMPT_SECONDS)),
  );
  return {
    seed,
    family,
    label,
    answer,
    seconds,
    simulated: [ruin, ...others],
    comparisons: [
      ...(isQuick ? comparisons(drawn, answer, seed) : []),
      ...others.flatMap((other) => other.comparisons),
    ],
    law:
      isQuick && !drawn.asked && seed % 3 === 0
        ? tryLaw(drawn, answer, seed / 3, SECOND_OPINION_SECONDS)
        : undefined,
  };
}

/** What the promise rules out in a single model. A 95% interval that is out by three times is no bad luck. */
export function faultsOf({ seed, label, answer, comparisons, simulated, law }) {
  const isFault = ({ kind, ratio }) => ratio > (kind === "exact" || kind === "bound" ? 1 : 3);
  return [
    ...(answer.value === null || (answer.value >= 0 && answer.value <= 1)
      ? []
      : [`the value is ${answer.value}`]),
    ...[...comparisons, ...simulated.flatMap(({ opinions }) => opinions)]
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
