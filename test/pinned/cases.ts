// The questions whose answers are pinned. Each case is one call of `solveAll`.
import { readdirSync } from "node:fs";
import { resolve } from "node:path";
import { compileFile } from "@ruin/language";
import { checkProblem } from "@ruin/solver";
import { methodsFor, PROBLEMS } from "../../packages/solver/test/methods/consistency-problems";
import { QUANTITIES } from "../audit/against-paths";
import { generate } from "../audit/generate";

const RUIN = { kind: "ruin" };
const AUDIT_MODELS = 300;
/** Of a sweep, evenly spread. */
const MOST_POINTS = 4;

async function exampleCases() {
  const cases = [];
  for (const file of readdirSync("examples").filter((name) => name.endsWith(".ruin"))) {
    for (const { name, points } of (await compileFile(resolve("examples", file))).scenarios) {
      const stride = Math.ceil(points.length / MOST_POINTS);
      const questions = points
        .filter((_, index) => index % stride === 0)
        .flatMap(({ problem, quantities }) => quantities.map((quantity) => ({ ...problem, quantity })));
      cases.push({ name: `example ${file}: ${name}`, questions });
    }
  }
  return cases;
}

function consistencyCases() {
  return Object.entries(PROBLEMS).flatMap(([name, problem]) =>
    methodsFor(problem).map((kind) => ({
      name: `consistency ${name}: ${kind}`,
      questions: [{ ...problem, method: { kind }, quantity: RUIN }],
    })),
  );
}

/** Ruin of each model, and of every other one a further quantity. */
function auditCases(seed) {
  const { problem, label } = generate(seed);
  const further = QUANTITIES[1 + ((seed >> 1) % (QUANTITIES.length - 1))].quantity;
  const isValid = (quantity) =>
    checkProblem(problem, [quantity]).every(({ severity }) => severity !== "error");
  return (seed % 2 === 0 ? [RUIN, further] : [RUIN]).filter(isValid).map((quantity) => ({
    name: `audit ${seed} (${label}): ${quantity.kind}`,
    questions: [{ ...problem, quantity }],
  }));
}

export async function allCases() {
  const seeds = Array.from({ length: AUDIT_MODELS }, (_, seed) => seed);
  return [...(await exampleCases()), ...consistencyCases(), ...seeds.flatMap(auditCases)];
}
