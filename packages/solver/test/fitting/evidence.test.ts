import { describe, expect, test } from "vitest";
import { evidenceOf, lawOf, meanExcessPlot, quantilePlot, rankFits, summaryOf, tailPlot } from "../../src";
import { draw, MIXED, simulatedLosses, total } from "./losses";

const evidence = (family, losses) => evidenceOf({ kind: "fit", family, ...losses });
const close = (value, digits = 10) => expect.closeTo(value, digits);

const ascending = (distribution, count: number) => draw(distribution, count, 2).toSorted((a, b) => a - b);

/** The textbook sums for a complete sample, from the ascending hazards of its values. */
function plainStatistics(hazards: number[]) {
  const n = hazards.length;
  const levels = hazards.map((hazard) => -Math.expm1(-hazard));
  return {
    ks: Math.max(...levels.map((level, i) => Math.max((i + 1) / n - level, level - i / n))),
    ad: -n - total(levels.map((level, i) => (2 * i + 1) * (Math.log(level) - hazards[n - 1 - i]))) / n,
  };
}

describe("standard errors", () => {
  test.each([30, 20_000])("of a lognormal from %d values are the closed forms", (count) => {
    const { parameters, standardErrors } = evidence("lognormal", {
      data: ascending({ kind: "lognormal", meanlog: 14, sdlog: 0.02 }, count),
    });
    expect((standardErrors!.meanlog! * Math.sqrt(count)) / parameters!.sdlog).toBeCloseTo(1, 5);
    expect((standardErrors!.sdlog! * Math.sqrt(2 * count)) / parameters!.sdlog).toBeCloseTo(1, 5);
  });

  test("of a gamma are right on the narrow ridge of a large shape", () => {
    const { parameters, standardErrors } = evidence("gamma", {
      data: ascending({ kind: "gamma", shape: 2000, rate: 1 }, 200),
    });
    // The variance is a / (n (a trigamma(a) - 1)), here by the series of the trigamma function.
    const a = parameters!.shape;
    expect(standardErrors!.shape! / Math.sqrt(a / 200 / (1 / (2 * a) + 1 / (6 * a * a)))).toBeCloseTo(1, 3);
  });

  test.each([
    ["erlang", { kind: "gamma", shape: 3, rate: 1 }, "shape", /whole number/],
    ["pareto1", { kind: "pareto1", shape: 3, min: 1 }, "min", /least value/],
    ["uniform", { kind: "uniform", min: 1, max: 2 }, "max", /extreme values/],
    ["gpd", { kind: "gpd", shape: -0.7, scale: 1 }, "shape", /-0.5 or less/],
  ])("that %s lacks are null, with the reason", (family, truth, name, reason) => {
    const { standardErrors, notes } = evidence(family, { data: ascending(truth, 500) });
    expect(standardErrors![name]).toBeNull();
    expect(notes.join(" ")).toMatch(reason);
  });
});

describe("Kolmogorov-Smirnov and Anderson-Darling", () => {
  test("are the textbook sums, also where the tail of the law underflows", () => {
    const data = [...ascending({ kind: "exponential", rate: 1 }, 1999), 1e4].map((x) => x + 5);
    const mean = total(data) / 2000 - 5;
    const { ks, ad } = plainStatistics(data.map((x) => (x - 5) / mean));
    for (const family of ["exponential", "erlang"])
      expect(evidence(family, { data, above: 5 })).toMatchObject({ ks: close(ks, 8), ad: close(ad, 5) });
  });

  test("take values on the threshold: the first counts them, and the second leaves them out and says so", () => {
    const found = evidence("exponential", { data: [1, 1, 2, 3, 3, 8], above: 1 });
    expect(found).toMatchObject({
      ks: close(1 / 3),
      ad: close(plainStatistics([0.5, 1, 1, 3.5]).ad),
      notes: [expect.stringMatching(/leaves out the 2 values on the threshold/)],
    });
  });

  test("under limits and thresholds match SciPy's Kaplan-Meier estimate and quadrature", () => {
    expect(evidence("lognormal", MIXED)).toMatchObject({
      ks: close(0.07525557, 6),
      ad: close(0.21920453, 6),
    });
  });

  test("stop at a limit", () => {
    // The rate is 2 / 7, and the estimate is 1/4 from 1 on and 1/2 from 2 on, where the rest are censored.
    const { ks, ad } = evidence("exponential", { data: [1, 2, 2, 2], censored: [false, false, true, true] });
    const [first, last] = [1, 2].map((x) => -Math.expm1((-2 * x) / 7));
    const steps = 100_000;
    const area = (from: number, to: number, level: number) =>
      total(
        Array.from({ length: steps }, (_, i) => from + ((to - from) * (i + 0.5)) / steps).map(
          (u) => (((to - from) / steps) * (level - u) ** 2) / (u * (1 - u)),
        ),
      );
    expect(ks).toBeCloseTo(first, 12);
    expect(ad).toBeCloseTo(4 * (area(0, first, 0) + area(first, last, 1 / 4)), 8);
  });
});

describe("the ranking", () => {
  test("puts the true family first, and says which moments are infinite", () => {
    const data = ascending({ kind: "loglogistic", shape: 0.8, scale: 50 }, 1000);
    const fits = rankFits({ data });
    expect(fits[0]).toMatchObject({ family: "loglogistic", notes: ["The mean is infinite."] });
    expect(fits.at(-1)).toMatchObject({ aic: null, notes: [expect.stringMatching(/only sizes under 1/)] });
    expect(evidence("pareto", MIXED).notes).toEqual(["The variance is infinite."]);
  });

  test.each([
    MIXED,
    { data: [0, 0, 1, 1, 1, 5, 1e9] },
    { data: [1e-90, 3e-90, 4e-90, 9e-90, 1e90] },
    { data: [1e6 + 1, 1e6 + 2, 1e6 + 4, 1e6 + 9, 1e6 + 30], above: 1e6 },
    { data: [1, 2, 3, 4, 5e3, 5e3], above: [1, 0, 0, 4, 4e3, 5e3] },
    { data: [7] },
  ])("has only finite numbers, and a note for each that is missing: %#", (losses) => {
    for (const { claims, notes, parameters, standardErrors, family, ...figures } of rankFits(losses)) {
      const numbers = [figures, parameters ?? {}, standardErrors ?? {}].flatMap(Object.values);
      expect(
        numbers.filter((value) => value !== null && !Number.isFinite(value)),
        family,
      ).toEqual([]);
      if (!claims || Object.values(figures).includes(null)) expect(notes, family).not.toEqual([]);
    }
  });
});

describe("the plots", () => {
  // At risk: 3 at the size 2, then 3 at 4, since one has left and one has entered, and 2 at 5.
  const FEW = { data: [2, 4, 5, 9], above: [1, 1, 3, 1], censored: [false, false, false, true] };

  test("are by the product-limit estimate, with late entry", () => {
    expect(tailPlot(FEW)).toEqual([
      { size: 2, share: 1 },
      { size: 4, share: close(2 / 3) },
      { size: 5, share: close(4 / 9) },
      { size: 9, share: close(2 / 9), isCensored: true },
    ]);
    expect(quantilePlot(FEW, { kind: "exponential", rate: 1 })[1]).toEqual({
      share: close(5 / 9),
      observed: 4,
      fitted: close(Math.log(9 / 5)),
    });
    const summary = summaryOf(FEW);
    expect(summary).toMatchObject({ mean: close(2 + 4 / 3 + 4 / 9 + 8 / 9), isCapped: true, hasGap: false });
    expect([0.5, 0.1].map(summary.upperQuantile)).toEqual([4, undefined]);
  });

  test("say where nothing was at risk", () => {
    const losses = { data: [1, 2, 30, 40], above: [0, 0, 20, 20] };
    expect(summaryOf(losses).hasGap).toBe(true);
    expect(tailPlot(losses).at(-1)!.share).toBeGreaterThan(0);
  });

  test("of complete data have the plain mean excesses, with their standard errors", () => {
    const data = ascending({ kind: "lognormal", meanlog: 0, sdlog: 1 }, 300);
    const points = meanExcessPlot({ data });
    expect(points.length).toBeGreaterThan(50);
    for (const { threshold, ...point } of points) {
      const excesses = data.filter((x) => x > threshold).map((x) => x - threshold);
      const [count, mean] = [excesses.length, total(excesses) / excesses.length];
      const error = Math.sqrt(total(excesses.map((x) => (x - mean) ** 2))) / count;
      expect(point).toEqual({ count, meanExcess: close(mean), standardError: close(error) });
    }
  });

  test("of many losses are thinned, keep the tail, and follow the true law", () => {
    const truth = { kind: "pareto", shape: 2, scale: 10 } as const;
    const [losses, law] = [simulatedLosses(truth, 30_000), lawOf(truth)];
    const points = tailPlot(losses);
    expect(points.length).toBeLessThan(400);
    const exact = losses.data.filter((_, i) => !losses.censored[i]).sort((a, b) => a - b);
    expect(points.map(({ size }) => size)).toEqual(expect.arrayContaining(exact.slice(-5)));
    for (const { size, share } of points.filter((point) => point.share > 0.05))
      expect(Math.abs((share * 0.95) / law.survival(size) - 1)).toBeLessThan(0.08);
  });
});
