import { describe, expect, test } from "vitest";
import { solve } from "../../src/solve";
import { h } from "../model/time/parse";
import { auto, expectAgrees, lattice, transform } from "../support/methods";
import { expectCovers, exponential, model, pareto } from "../support/models";

const TURN = `${2 * Math.PI} * t`;
const by = (kind, parameters) => ({ dependence: { kind, ...parameters } });

describe.each([{ kind: "mean_ruin_time" }, { kind: "mean_deficit" }])(
  "$kind by the transform",
  (quantity) => {
    const grown = (amount) => h(`${amount} * 1.2^t`);
    test.each([
      [
        "yearly instalments and a season",
        model(12, "26 * ceil(t)", h(`20 * (1 + 0.6 * sin(${TURN}))`), exponential(grown(1))),
        1.7,
      ],
      ["quarterly instalments", model(6, "6 * ceil(4 * t)", 20, pareto(3, 2)), 1],
      ["inflation under a copula", model(5, 9, 6, exponential(grown(1)), by("gaussian", { rho: 0.3 })), 1],
    ])("against the lattice: %s", (_, book, horizon) =>
      expectAgrees(
        transform(book, horizon, quantity),
        lattice(book, horizon, quantity, { relativeAccuracy: 1e-4 }),
      ),
    );

    test("under a common shock with inflation, against a simulation", () => {
      const book = model(15, 75, 60, exponential(grown(1)), by("common_shock", { p: 0.2 }));
      const simulated = solve({
        model: book,
        horizon: 1,
        quantity,
        method: { kind: "simulation", paths: 10_000 },
      });
      const answer = auto(book, 1, quantity, { relativeAccuracy: 1e-3 });
      expect(answer.method).toBe("transform");
      expectCovers(answer, simulated.value, 1.7 * simulated.error);
    });
  },
);
