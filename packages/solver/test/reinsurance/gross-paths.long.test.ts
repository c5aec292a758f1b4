import { describe, expect, test } from "vitest";
import { checkProblem, solve } from "../../src";
import { Random } from "../../src/numerics/random";
import { RUIN } from "../support/models";
import { naiveRuin, RISKS, TREATIES } from "./cases";

describe.each(Object.entries(RISKS))("%s", (name, risk) => {
  test.each(Object.entries(TREATIES))("under %s agrees with a naive simulation", (_, [reinsurance, keep]) => {
    const random = new Random(7, 0);
    const naive = naiveRuin(risk, keep, 3, 50_000, () => random.uniform());
    const problem = { model: { ...risk.gross, reinsurance }, horizon: 3, accuracy: 5e-3 };
    const methods = [{ kind: "simulation" }, { kind: "lattice" }].filter((method) =>
      checkProblem({ ...problem, method }, [RUIN]).every(({ severity }) => severity !== "error"),
    );
    expect(methods.length, name).toBeGreaterThan(0);
    for (const method of methods) {
      const accuracy = method.kind === "lattice" ? 1e-4 : problem.accuracy;
      const { value, error } = solve({ ...problem, method, accuracy, quantity: RUIN });
      expect(Math.abs(value - naive.value), method.kind).toBeLessThan(
        4 * Math.hypot(naive.deviation, error / 2),
      );
    }
  });
});
