import { expect, test } from "vitest";
import { lawOf } from "../../src/laws/distributions";
import { quantilesOf } from "../../src/laws/distributions/peaks";
import { ClaimTransform } from "../../src/laws/laplace";
import { integrate } from "../../src/numerics/quadrature";
import { Random } from "../../src/numerics/random";
import { SPECIMENS } from "./specimens";

const POINTS = [1e-7, 1e-3, 0.1, 1, 30, 1e4].flatMap((size) =>
  [0, 0.8, 1.55].map((angle) => [size * Math.cos(angle), size * Math.sin(angle)]),
);

function gap(transform, [re, im], [trueRe, trueIm]) {
  transform.evaluate(re, im);
  return Math.hypot(transform.re - trueRe, transform.im - trueIm) / Math.hypot(trueRe, trueIm);
}

/** exp(-z) - 1 + z, by its series near 0. */
function remainder(re, im) {
  if (Math.hypot(re, im) > 0.5)
    return [Math.exp(-re) * Math.cos(im) - 1 + re, im - Math.exp(-re) * Math.sin(im)];
  let [term, sum] = [
    [-re, -im],
    [0, 0],
  ];
  for (let k = 2; k < 20; k++) {
    term = [(-term[0] * re + term[1] * im) / k, (-term[0] * im - term[1] * re) / k];
    sum = [sum[0] + term[0], sum[1] + term[1]];
  }
  return sum;
}

test.each([1e-9, 1, 1e9])(
  "exponential claims of mean %d give s² / (1 + s), also near 0 and left of it",
  (mean) => {
    const transform = new ClaimTransform(lawOf({ kind: "exponential", mean }), 1e6 * mean, 1e-30);
    expect(transform.mean / mean).toBeCloseTo(1, 14);
    for (const [re, im] of [...POINTS, [-0.3, 0], [-0.3, 5]]) {
      const [squareRe, squareIm, norm] = [re * re - im * im, 2 * re * im, (1 + re) ** 2 + im * im];
      const truth = [
        (squareRe * (1 + re) + squareIm * im) / norm,
        (squareIm * (1 + re) - squareRe * im) / norm,
      ];
      expect(gap(transform, [re / mean, im / mean], truth)).toBeLessThan(1e-12);
    }
  },
);

test.each([0.2, 2.5, 1e4])("gamma claims of shape %d", (shape) => {
  const transform = new ClaimTransform(lawOf({ kind: "gamma", shape, scale: 1 / shape }), 1e6, 1e-25);
  for (const [re, im] of POINTS.slice(6)) {
    const size = Math.exp((-shape / 2) * Math.log1p((2 * re) / shape + (re * re + im * im) / shape ** 2));
    const angle = -shape * Math.atan2(im, shape + re);
    const truth = [size * Math.cos(angle) - 1 + re, size * Math.sin(angle) + im];
    expect(gap(transform, [re, im], truth)).toBeLessThan(1e-11);
  }
});

test("3,000 observed losses give the plain sum, with those over the cap put at it", () => {
  const random = new Random(4, 0);
  const data = Array.from({ length: 3000 }, () => Math.round(100 * random.uniform() ** -0.7) / 100);
  const transform = new ClaimTransform(lawOf({ kind: "empirical", data }), 40, 0);
  for (const [re, im] of POINTS) {
    const terms = data.map((x) => remainder(re * Math.min(x, 40), im * Math.min(x, 40)));
    const truth = [0, 1].map((part) => terms.reduce((sum, term) => sum + term[part], 0) / data.length);
    expect(gap(transform, [re, im], truth)).toBeLessThan(1e-12);
  }
});

test("so do 50,000 different ones, whose tree is cut short", () => {
  const data = Array.from({ length: 50_000 }, (_, i) => -Math.log((i + 0.5) / 50_000));
  const transform = new ClaimTransform(lawOf({ kind: "empirical", data }), 40, 0);
  for (const [re, im] of POINTS.slice(-6)) {
    const terms = data.map((x) => remainder(re * x, im * x));
    const truth = [0, 1].map((part) => terms.reduce((sum, term) => sum + term[part], 0) / data.length);
    expect(gap(transform, [re, im], truth)).toBeLessThan(1e-12);
  }
});

test.each(SPECIMENS.map((claims) => [JSON.stringify(claims).slice(0, 70), claims]))(
  "%s agrees with a quadrature",
  (_, claims) => {
    const law = lawOf(claims);
    const unit = law.upperQuantile(law.survival(0) / 2) || 1;
    const [cap, re, im] = [50 * unit, 0.2 / unit, 1.3 / unit];
    const breaks = [...law.kinks, ...law.atoms(cap).map(({ value }) => value), ...quantilesOf(law)];
    const [areaRe, areaIm] = [
      (x) => 1 - Math.exp(-re * x) * Math.cos(im * x),
      (x) => Math.exp(-re * x) * Math.sin(im * x),
    ].map((weight) => integrate((x) => weight(x) * law.survival(x), 0, cap, { breaks }).value);
    const transform = new ClaimTransform(law, cap, 1e-20);
    transform.evaluate(re, im);
    expect(transform.re).toBeCloseTo(re * areaRe - im * areaIm, 10);
    expect(transform.im).toBeCloseTo(re * areaIm + im * areaRe, 10);
    expect(transform.misfit).toBeLessThan(1e-10 * unit);
  },
);
