import { expect, test } from "vitest";
import { checkProblem, checkSpec, fittedCounts, solve } from "../../src";

const YEARS = [166, 170, 181, 153, 163, 207, 238];
const MEAN = 1278 / 7;
/** By SciPy, as are the other figures of the negative binomial. */
const SIZE = 61.882986;

const fit = (family, data = YEARS) => ({ kind: "fit", family, data }) as const;
const close = (value, digits = 6) => expect.closeTo(value, digits);
const claims = { kind: "constant", x: 1 } as const;

test("the counts have the greatest likelihood", () => {
  expect(fittedCounts(fit("poisson"))).toMatchObject({
    arrivals: { kind: "poisson", rate: close(MEAN) },
    standardErrors: { rate: close(Math.sqrt(MEAN / 7)) },
    logLikelihood: close(-38.7119075),
  });
  expect(fittedCounts(fit("negative_binomial"))).toMatchObject({
    arrivals: { kind: "negative_binomial", mean: close(MEAN), size: close(SIZE, 3) },
    standardErrors: { size: close(43.799, 2) },
    aic: close(4 + 2 * 32.8881248),
  });
  expect(fittedCounts(fit("negative_binomial", [...Array(9).fill(0), 1, 40]))).toMatchObject({
    arrivals: { size: close(0.04488128) },
    logLikelihood: close(-12.3855318),
  });
});

test("large counts that are barely overdispersed keep their digits", () => {
  // They are symmetric and all but normal, so the variance of the fit is theirs.
  const { size } = fittedCounts(fit("negative_binomial", [1e8 - 10_100, 1e8 + 10_100])).arrivals as {
    size: number;
  };
  expect(size / (1e16 / (10_100 ** 2 - 1e8))).toBeCloseTo(1, 5);
});

test("fitted counts are arrivals, also of a company's lines", () => {
  const lines = ["poisson", "negative_binomial"].map((family) => ({
    name: family,
    arrivals: fit(family),
    claims,
  }));
  const { value, notes } = solve({ model: { lines }, horizon: 1, quantity: { kind: "sd_total" } });
  expect(value).toBeCloseTo(Math.sqrt(2 * MEAN + MEAN ** 2 / SIZE), 4);
  expect(notes).toContain("The error is numerical: it leaves out the uncertainty of the fit.");
});

test("a loading prices them, and ruin is that of their result", () => {
  const model = {
    capital: 5,
    premium: { kind: "loading", x: 0.25 },
    arrivals: fit("poisson"),
    claims: { kind: "exponential", rate: 1 },
  } as const;
  expect(solve({ model, horizon: Infinity, quantity: { kind: "ruin" } }).value).toBeCloseTo(
    0.8 * Math.exp(-1),
    9,
  );
});

test.each([
  [fit("negative_binomial", [4, 5, 6, 5]), /variance of 0.5 and a mean of 5.*no maximum.*Fit `poisson`/],
  [fit("negative_binomial", [0, 2]), /no maximum/],
  [fit("negative_binomial", [7]), /One count shows no spread/],
  [fit("poisson", [3, 2.5]), /Item 2 .* is 2.5, but it must be a whole number/],
  [{ ...fit("poisson"), above: 1 }, /no argument `above`/],
])("what cannot be fitted says why: %#", (spec, message) => {
  expect(checkSpec(spec)).toMatchObject([{ severity: "error", message: expect.stringMatching(message) }]);
});

test("a family of sizes is no arrivals, and one of counts no claims", () => {
  const findings = checkProblem({ model: { arrivals: fit("gamma"), claims: fit("poisson") } }, [
    { kind: "mean_total" },
  ]);
  expect(findings.map(({ path }) => path.join())).toEqual(["model,arrivals,family", "model,claims,family"]);
});
