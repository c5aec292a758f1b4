import { describe, expect, it } from "vitest";
import { exponentialRate, lawOf, type Distribution } from "../../src/laws/distributions";
import { gammaP, gammaQ } from "../../src/numerics/special";
import { expectRelative } from "../numerics/relative";
import { cut } from "./specimens";

/** x, cdf, survival and density, from R and its package actuar. */
const FROM_R: [Distribution, number[][]][] = [
  [
    { kind: "exponential", rate: 2 },
    [
      [1e-20, 2e-20, 1, 2],
      [300, 1, 2.65039655300431e-261, 5.30079310600862e-261],
    ],
  ],
  [
    { kind: "gamma", shape: 0.01, scale: 1e9 },
    [
      [1e-200, 0.00817468956670572, 0.991825310433294, 8.17468956670572e195],
      [10000000, 0.960347423521509, 0.0396525764784908, 9.50885718086505e-10],
      [500000000000, 1, 1.52192295241323e-222, 1.52493036877636e-231],
    ],
  ],
  [
    { kind: "gamma", shape: 1e4, rate: 1e3 },
    [
      [8, 6.13544850109049e-103, 1, 1.53691619047554e-100],
      [10.01, 0.54113746289251, 0.45886253710749, 3.96554007719934],
      [13, 1, 4.71234717748564e-166, 1.08903152807109e-163],
    ],
  ],
  [
    { kind: "erlang", shape: 3, scale: 2 },
    [
      [1e-9, 2.08333333255208e-29, 1, 6.249999996875e-20],
      [5, 0.45618688411667, 0.54381311588333, 0.128257810349842],
      [900, 1, 3.75671601948223e-191, 1.87002830342167e-191],
    ],
  ],
  [
    { kind: "weibull", shape: 0.5, scale: 3 },
    [
      [1e-30, 5.77350269189626e-16, 0.999999999999999, 288675134594813],
      [2, 0.558022622759326, 0.441977377240674, 0.0902182543411035],
      [100000, 1, 5.11727261362176e-80, 4.67140940563996e-83],
    ],
  ],
  [
    { kind: "lognormal", meanlog: 1, sdlog: 4 },
    [
      [1e-40, 3.89385866402328e-120, 1, 2.26998884086304e-79],
      [2, 0.469425849769591, 0.530574150230409, 0.0497212668596225],
      [1e50, 1, 2.32814026190309e-179, 1.66271563948438e-228],
    ],
  ],
  [
    { kind: "lognormal", meanlog: 0, sdlog: 0.01 },
    [
      [0.8, 1.34040352073064e-110, 1, 3.74625880079472e-107],
      [1.3, 1, 5.10572763930461e-152, 1.03192377572165e-148],
    ],
  ],
  [
    { kind: "pareto", shape: 4, scale: 3 },
    [
      [0.01, 0.013222958664906, 0.986777041335094, 1.31133161639215],
      [2, 0.8704, 0.1296, 0.10368],
      [1e20, 1, 8.0999999999999e-79, 3.23999999999995e-98],
    ],
  ],
  [
    { kind: "pareto1", shape: 2.5, min: 1e6 },
    [
      [1500000, 0.637112630698788, 0.362887369301212, 6.04812282168683e-7],
      [1e20, 1, 1e-35, 2.49999999999997e-55],
    ],
  ],
  [
    { kind: "burr", shape1: 2, shape2: 1.5, scale: 3 },
    [
      [0.1, 0.0120613960698355, 0.987938603930165, 0.179281016745306],
      [4, 0.84495094712145, 0.15504905287855, 0.0704973910175925],
      [1e20, 1, 2.69999999999999e-59, 8.0999999999999e-79],
    ],
  ],
  [
    { kind: "gpd", shape: 0.25, scale: 2, location: 1 },
    [
      [1.5, 0.215335065432646, 0.784664934567354, 0.369254086855225],
      [1000000000, 1, 4.09599988531198e-33, 1.638399942656e-41],
    ],
  ],
  [
    { kind: "inverse_gaussian", mean: 2, shape: 3 },
    [
      [0.01, 1.47094071670476e-66, 1, 2.21366310233825e-62],
      [1.5, 0.495690124841629, 0.50430987515837, 0.353338043125371],
      [300, 1, 2.16378577085499e-52, 8.22109841960202e-53],
    ],
  ],
  [
    { kind: "inverse_gaussian", mean: 1, shape: 1e4 },
    [
      [0.9, 2.9458022894924e-26, 1, 3.48397543993318e-23],
      [1.2, 1, 8.20810015167368e-75, 1.25812718422167e-71],
    ],
  ],
  [{ kind: "uniform", min: 1, max: 5 }, [[2, 0.25, 0.75, 0.25]]],
  [
    {
      kind: "phase_type",
      initial: [0.6, 0.4],
      rates: [
        [-4, 1],
        [2, -3],
      ],
    },
    [
      [0.1, 0.195415919813041, 0.804584080186959, 1.73047429231644],
      [2, 0.982902377041864, 0.0170976229581361, 0.0342043259022246],
      [50, 1, 3.47207091095265e-44, 6.94414182190531e-44],
    ],
  ],
];

/** p, k, survival and stop loss, from 50-digit quadrature. */
const LOGARITHMIC = [
  [0.7, 1, 0.4185915184422238, 0.9380282718592536],
  [0.7, 1023, 6.476938865534759e-162, 2.1540980661424834e-161],
  [0.7, 1024, 4.529443912379441e-162, 1.5064041795890074e-161],
  [0.99, 3000, 5.585135119035261e-16, 5.4169490841318226e-14],
  [0.9999, 1, 0.8914372368862359, 1084.6276311377603],
  [0.9999, 5000, 0.060766768245031716, 354.61613953831414],
  [0.9999, 1000000, 3.9790689746823476e-47, 3.9404267605708254e-43],
  [0.999999999, 1000000000.0, 0.01058635959499451, 7165642.614540075],
];

const unit: Distribution = { kind: "exponential", mean: 1 };

function stages(count: number, rate: number): Distribution {
  const phases = Array.from({ length: count }, (_, i) => i);
  return {
    kind: "phase_type",
    initial: phases.map((i) => Number(i === 0)),
    rates: phases.map((i) => phases.map((j) => (j === i ? -rate : j === i + 1 ? rate : 0))),
  };
}

it.each(FROM_R)("%j agrees with R in both tails", (spec, rows) => {
  const law = lawOf(spec);
  for (const [x, cdf, survival, density] of rows) {
    expectRelative(law.cdf(x), cdf, 1e-11, `cdf at ${x}`);
    expectRelative(law.survival(x), survival, 1e-11, `survival at ${x}`);
    expectRelative(law.density(x), density, 1e-11, `density at ${x}`);
    expectRelative(cdf < 0.5 ? law.quantile(cdf) : law.upperQuantile(survival), x, 1e-11, "quantile");
  }
});

it.each(LOGARITHMIC)("logarithmic(p: %s) has the right tail at %s", (p, k, survival, stopLoss) => {
  const law = lawOf({ kind: "logarithmic", p });
  expectRelative(law.survival(k + 0.5), survival, 1e-12);
  expectRelative(law.stopLoss(k), stopLoss, 1e-10);
  expect(law.upperQuantile(survival * (1 + 1e-11))).toBe(k);
});

it("starts the geometric at 1, and puts round quantiles on the right atom", () => {
  const law = lawOf({ kind: "geometric", p: 0.5 });
  expect(law.atoms(2.5)).toEqual([
    { value: 1, mass: 0.5 },
    { value: 2, mass: 0.25 },
  ]);
  expect([0.5, 0.75, 0.875, 0.876].map(law.quantile)).toEqual([1, 2, 3, 4]);
  expect(() => lawOf({ kind: "geometric", p: 1e-9 }).atoms(Infinity)).toThrow(/too many/);
});

it("gives a lognormal the mean and sd that were asked for", () => {
  expectRelative(lawOf({ kind: "lognormal", mean: 3e6, sd: 2e6 }).variance, 4e12, 1e-14);
});

describe("phase_type", () => {
  it("matches the Erlang law in both tails, although its matrix cannot be diagonalised", () => {
    const law = lawOf(stages(10, 2));
    for (const x of [1e-9, 0.3, 5, 250]) {
      expectRelative(law.cdf(x), gammaP(10, 2 * x), 1e-12);
      expectRelative(law.survival(x), gammaQ(10, 2 * x), 1e-12);
    }
    expect(law.tail).toEqual({ kind: "light", rate: 2 });
  });

  it("keeps its digits when the rates are twelve orders apart", () => {
    const law = lawOf({
      kind: "phase_type",
      initial: [1, 0],
      rates: [
        [-1e3, 1e3],
        [0, -1e-9],
      ],
    });
    expectRelative(law.survival(3e10), Math.exp(-30) / (1 - 1e-12), 1e-13);
  });

  it("decays at the slowest eigenvalue", () => {
    const { tail } = lawOf({
      kind: "phase_type",
      initial: [1, 0],
      rates: [
        [-4, 1],
        [2, -3],
      ],
    });
    expect(tail).toEqual({ kind: "light", rate: expect.closeTo(2, 14) });
  });
});

describe("truncated", () => {
  it("gives a finite mean to a law that has none", () => {
    const base: Distribution = { kind: "pareto1", shape: 1, min: 1 };
    expect(lawOf(base).mean).toBe(Infinity);
    expect(lawOf(cut(base, 5)).mean).toBe(Infinity);
    expectRelative(lawOf(cut(base, undefined, 1e9)).mean, Math.log(1e9) / (1 - 1e-9), 1e-12);
  });

  it("finds that an exponential has no memory, far in its tail", () => {
    const law = lawOf(cut(unit, 500));
    expectRelative(law.mean, 501, 1e-14);
    expectRelative(law.variance, 1, 1e-11);
    expectRelative(law.cdf(500 + 2 ** -30), -Math.expm1(-(2 ** -30)), 1e-12);
  });

  it("finds that a Pareto stays one, even with a barely finite variance", () => {
    const law = lawOf(cut({ kind: "pareto1", shape: 2.01, min: 1 }, 1e6));
    expectRelative(law.variance, (1e12 * 2.01) / (1.01 ** 2 * 0.01), 1e-11);
    expect(law.tail).toEqual({ kind: "power", index: 2.01, scale: expect.closeTo(1e6, 6) });
  });

  it("keeps the atoms at both ends", () => {
    const law = lawOf(cut({ kind: "geometric", p: 0.5 }, 2, 3));
    expect(law.atoms(9)).toEqual([
      { value: 2, mass: 2 / 3 },
      { value: 3, mass: 1 / 3 },
    ]);
    expect(lawOf(cut({ kind: "geometric", p: 0.5 }, 2, 3.5)).tail).toEqual({ kind: "bounded", max: 3 });
  });

  it("sums billions of atoms without listing them", () => {
    expectRelative(lawOf(cut({ kind: "geometric", p: 1e-9 }, 7)).variance, (1 - 1e-9) * 1e18, 1e-10);
    const parts: Distribution[] = [unit, { kind: "geometric", p: 1e-9 }];
    const { atomicMass } = lawOf(cut({ kind: "mixture", weights: [0.5, 0.5], parts }, 1));
    expectRelative(atomicMass, 1 / (1 + Math.exp(-1)), 1e-14);
  });

  it("lists a kink only where it cuts a density", () => {
    expect(lawOf(cut(unit, 1, 2)).kinks).toEqual([1, 2]);
    expect(lawOf(cut({ kind: "pareto1", shape: 3, min: 2 }, 1)).kinks).toEqual([2]);
  });
});

it("gives a mixture the tail of its heaviest part that has weight", () => {
  const parts: Distribution[] = [
    unit,
    { kind: "pareto", shape: 2, scale: 10 },
    { kind: "pareto", shape: 0.5, scale: 1 },
  ];
  const law = lawOf({ kind: "mixture", weights: [0.75, 0.25, 0], parts });
  expect(law.tail).toEqual({ kind: "power", index: 2, scale: 5 });
  expect([law.mean, law.variance]).toEqual([3.25, Infinity]);
});

it("lists the fractional powers at the origin", () => {
  expect(lawOf({ kind: "weibull", shape: 0.5, scale: 1 }).originPowers).toEqual([0.5, 1.5]);
  expect(lawOf({ kind: "gamma", shape: 2, scale: 1 }).originPowers).toEqual([]);
});

describe("exponentialRate", () => {
  it.each<Distribution>([
    { kind: "exponential", mean: 0.25 },
    { kind: "gamma", shape: 1, rate: 4 },
    { kind: "erlang", shape: 1, scale: 0.25 },
    { kind: "weibull", shape: 1, scale: 0.25 },
    { kind: "gpd", shape: 0, scale: 0.25 },
    {
      kind: "phase_type",
      initial: [1, 0],
      rates: [
        [-5, 1],
        [2, -6],
      ],
    },
    { kind: "mixture", weights: [0.5, 0.5], parts: [stages(1, 4), { kind: "exponential", rate: 4 }] },
    cut({ kind: "exponential", rate: 4 }, 0),
  ])("recognises %j", (spec) => expect(exponentialRate(spec)).toBe(4));

  it.each<Distribution>([
    stages(2, 4),
    { kind: "gpd", shape: 0, scale: 1, location: 1 },
    { kind: "mixture", weights: [0.5, 0.5], parts: [unit, stages(1, 4)] },
    cut(unit, 1),
  ])("is not fooled by %j", (spec) => expect(exponentialRate(spec)).toBeUndefined());
});
