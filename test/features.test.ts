import { readFileSync } from "node:fs";
import { netOf } from "@ruin/solver";
import { expect, test } from "vitest";
import { applicabilityPage } from "../packages/solver/scripts/applicability-page";
import { batchesOf } from "../packages/solver/src/batches";
import { withLeastCosts } from "../packages/solver/src/checks/yearly-covers";
import { FEATURES, featuresOf } from "../packages/solver/src/process/features";
import { pathsOf } from "./audit/against-paths";
import { SPECIMENS } from "./feature-specimens";

const featuresIn = ({ model, horizon, ruinWhen, ruinCheck }) =>
  featuresOf(netOf(withLeastCosts(model), { ruinCheck }), horizon, ruinWhen);

test("every feature has a specimen", () => {
  expect(new Set(SPECIMENS.map(({ feature }) => feature))).toEqual(new Set(Object.keys(FEATURES)));
});

// Otherwise a consumer could ignore the feature, and still agree with the simulation.
test.each(SPECIMENS)(
  "the specimen of $feature has it, and it matters there",
  ({ feature, problem, control }) => {
    expect(featuresIn(problem)).toContain(feature);
    if (feature !== "hiddenGross") expect(featuresIn(control)).not.toContain(feature);
    const [one, other] = [problem, control].map((each) => {
      const paths = pathsOf(each, 1);
      const ruin = paths.filter(({ time }) => time !== undefined).length / paths.length;
      return { ruin, variance: (ruin * (1 - ruin)) / paths.length };
    });
    expect(Math.abs(one.ruin - other.ruin)).toBeGreaterThan(5.5 * Math.sqrt(one.variance + other.variance));
  },
);

test("a setting that the solver has never heard of still keeps questions apart", () => {
  const [{ problem }] = SPECIMENS;
  const ask = (model, more = {}) => ({
    ...problem,
    model: { ...problem.model, ...model },
    quantity: { kind: "ruin" },
    ...more,
  });
  const questions = [
    ask({ interest: 0 }),
    ask({ interest: 0.5 }),
    ask({ interest: 0, capital: 9 }),
    ask({ interest: 0 }, { grace: 1 }),
  ];
  expect(batchesOf(questions)).toEqual([[0, 2], [1], [3]]);
});

test("the page on what applies where is current (npm run docs)", async () => {
  const path = new URL("../docs/methods/applicability.md", import.meta.url);
  expect(readFileSync(path, "utf8")).toBe(await applicabilityPage());
});
