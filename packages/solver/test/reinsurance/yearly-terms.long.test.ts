// A seeded search for an error that is not true. An answer may fall short of the accuracy, but most must reach it.
import { solve } from "@ruin/solver";
import { expect, test } from "vitest";
import { discreteCase, exponentialCase } from "./random-programmes";

const [CASES, SECONDS_EACH] = [40, 3];

test.each([
  ["claims of a few sizes", discreteCase],
  ["exponential claims", exponentialCase],
])("random programmes on %s have true errors", { timeout: 1000 * CASES * SECONDS_EACH * 2 }, (_, caseOf) => {
  let converged = 0;
  for (let seed = 0; seed < CASES; seed++) {
    const { question, truth, doubt } = caseOf(seed);
    const answer = solve({ ...question, method: { kind: "periods" } }, SECONDS_EACH);
    if (answer.converged) converged++;
    if (answer.error !== null)
      expect(Math.abs(answer.value - truth), `seed ${seed}`).toBeLessThanOrEqual(answer.error + doubt);
  }
  expect(converged).toBeGreaterThan(CASES / 2);
});
