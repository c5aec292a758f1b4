import { describe, expect, it } from "vitest";
import { evaluate } from "../../src/laws/time/evaluate";
import { checkProblem, type ProblemToCheck } from "../../src/validation";
import { h } from "../model/time/parse";

const base = {
  capital: 5,
  premium: { kind: "rate", c: 3 },
  arrivals: { kind: "poisson", rate: 1 },
  claims: { kind: "exponential", mean: 2 },
};
const check = (model: object, settings: object = {}) =>
  checkProblem({ model: { ...base, ...model }, horizon: 10, ...settings } as ProblemToCheck, [
    { kind: "ruin" },
  ]);
const schedule = (source: string) => ({
  capital: evaluate(h(source), 0),
  premium: { kind: "schedule", h: h(source) },
});
const one = (code: string, severity: string, path: string, message: RegExp = /./) => [
  expect.objectContaining({ code, severity, path: path.split("."), message: expect.stringMatching(message) }),
];

describe("settings", () => {
  it("pass in a sound problem", () => expect(check({})).toEqual([]));

  it("are held to their ranges, and then nothing else is checked", () => {
    const idle = { premium: { kind: "rate", c: 0 } };
    expect(check({ ...idle, capital: -1 })).toEqual(one("parameter-range", "error", "model.capital"));
    expect(check(idle, { relativeAccuracy: 2 })).toEqual(one("parameter-range", "error", "relativeAccuracy"));
    expect(check({ claims: { kind: "exponential", mean: -1 } })).toEqual(
      one("parameter-range", "error", "model.claims.mean"),
    );
  });

  it("are checked afresh when the caller changes an object", () => {
    const claims = { kind: "discrete", values: [1, 2], probabilities: [0.5, 0.5] };
    const codesWith = (value: number) => {
      claims.values[1] = value;
      return check({ claims }).map(({ code }) => code);
    };
    expect([2, 2, 20, -1, 2].map(codesWith)).toEqual([[], [], ["net-profit"], ["parameter-range"], []]);
  });

  it("may not be missing or misspelt", () => {
    expect(check({ claims: undefined })).toEqual(one("argument", "error", "model", /claims is missing/));
    expect(check({ dependance: {} })).toEqual(one("argument", "error", "model.dependance", /dependence/));
  });

  it.each([null, "text", [], {}, NaN, { kind: "schedule" }, { kind: "constructor" }])(
    "refuse %j anywhere",
    (junk) => {
      const results = [
        checkProblem(junk as never),
        checkProblem({ model: junk } as never),
        checkProblem({ model: base } as never, [junk as never]),
        ...Object.keys(base).map((key) => check({ [key]: junk })),
        ...["horizon", "method", "seed", "ruinWhen"].map((key) => check({}, { [key]: junk })),
      ];
      for (const findings of results) expect(findings[0].severity).toBe("error");
    },
  );

  it("include the shape and size of a schedule", () => {
    const of = (expression: unknown) => check({ premium: { kind: "schedule", h: expression } });
    expect(of({ op: "+", left: 1, right: "t" })).toEqual(one("type", "error", "model.premium.h", /h\.right/));
    const cycle: Record<string, unknown> = { op: "exp" };
    cycle.operand = cycle;
    expect(of(cycle)).toEqual(one("limit", "error", "model.premium.h"));
  });
});

describe("premium-decreasing", () => {
  const finding = (message: RegExp) => one("premium-decreasing", "error", "model.premium.h", message);

  it.each([
    ["5 + t - 0.001 * exp(-((t - 2.3) * 1e4)^2)", /falling at t = 2\.2999:/],
    ["5 + t - 1e-9 * floor(t / 4)", /steps down by 1e-9 at t = 4\./],
    ["t - 2", /negative at t = 0, where it is -2/],
    ["log(t)", /infinite at t = 0/],
    ["sqrt(t - 1)", /undefined at t = 0/],
  ])("names the time in %s", (source, message) => expect(check(schedule(source))).toEqual(finding(message)));

  it("lets a capital replace a negative h(0)", () =>
    expect(check({ ...schedule("3 * t - 2"), capital: 1 })).toEqual([]));

  it("without a horizon, reports only what every horizon would meet", () => {
    expect(check(schedule("5 - t^2"), { horizon: undefined })).toEqual(finding(/falling/));
    expect(check(schedule("5 + sin(t)"), { horizon: undefined })).toEqual([]);
  });

  it("looks ahead under an infinite horizon", () =>
    expect(check(schedule("5 + sin(t)"), { horizon: Infinity })).toEqual(finding(/falling/)));

  it("gives way to a limit", () =>
    expect(check(schedule("floor(1e6 * t)"))).toEqual(one("limit", "error", "model.premium.h", /100,000/)));
});

describe("net-profit", () => {
  const finding = (message: RegExp) => one("net-profit", "warning", "model.premium", message);

  it("gives both figures and the break-even rate, also without a horizon", () => {
    const expected = finding(/of 1\.5 per unit.*claims of 2\..*break-even rate of 2\./);
    expect(check({ premium: { kind: "rate", c: 1.5 } })).toEqual(expected);
    expect(check(schedule("1 + 1.5 * t"), { horizon: undefined })).toEqual(expected);
  });

  it("counts equality as failing, whichever way it is rounded", () => {
    const claims = { kind: "exponential", mean: 0.3 };
    expect(check({ claims, premium: { kind: "rate", c: 0.1 + 0.2 } })).toEqual(finding(/of 0\.3 per/));
    expect(check({ premium: { kind: "loading", x: 0 } })).toEqual(finding(/loading of 0/));
    expect(check({ premium: { kind: "loading", x: 1e-9 } })).toEqual([]);
  });

  it("compares totals where the premium varies", () => {
    expect(check(schedule("t^2"), { horizon: 1.5 })).toEqual(finding(/2\.25 received by t = 1\.5.*of 3\./));
    expect(check(schedule("t^2"), { horizon: 2.5 })).toEqual([]);
  });

  it("is silent when no claims are expected", () =>
    expect(check({ premium: { kind: "rate", c: 0 }, arrivals: { kind: "poisson", rate: 0 } })).toEqual([]));
});

describe("infinite-mean", () => {
  const claims = { kind: "pareto", shape: 0.9, scale: 1 };

  it("is a warning, or an error with a loading", () => {
    expect(check({ claims })).toEqual(one("infinite-mean", "warning", "model.claims", /0\.9/));
    expect(check({ claims, premium: { kind: "loading", x: 0.1 } })).toEqual(
      one("infinite-mean", "error", "model.claims", /rate\(/),
    );
  });
});

describe("method-not-applicable", () => {
  it("says why, and which methods apply", () => {
    const claims = { kind: "gamma", shape: 2, scale: 1 };
    expect(check({ claims }, { method: { kind: "closed_form" } })).toEqual(
      one(
        "method-not-applicable",
        "error",
        "method",
        /not exponential.*lattice, ignatov_kaishev, de_vylder_goovaerts, .*order_statistics, rare_event, simulation/,
      ),
    );
  });

  it("points at the horizon when a finite one would do", () => {
    expect(check({}, { horizon: Infinity })).toEqual([]);
    expect(check(schedule("t^2"), { horizon: Infinity })).toEqual(
      one("method-not-applicable", "error", "horizon", /finite horizon/),
    );
  });
});
