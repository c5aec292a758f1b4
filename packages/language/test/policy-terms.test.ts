import { join } from "node:path";
import { expect, it } from "vitest";
import { compileFile } from "../src";
import { compile, expectFixes, folderWith, scenario } from "./support";

const claimsOf = ({ scenarios }) => scenarios[0].points.map(({ problem }) => problem.model.claims);

it.each(["min(lognormal(mean: 1, sd: 2), 1000)", "min(1000, lognormal(mean: 1, sd: 2))"])(
  "%s becomes a layer",
  (claims) => {
    expectFixes(scenario(`claims = ${claims}`), "type", [
      "claims = layer(lognormal(mean: 1, sd: 2), limit: 1000)",
    ]);
  },
);

it("a name of the user's own keeps its meaning beside the new distributions", async () => {
  const source = `let beta = 2  let layer(x) = x / 4  let scaled = exponential(mean: layer(beta))
    ${scenario("sweep beta in [2, 4] claims = scaled")}`;
  const compiled = await compile(source);
  expect(compiled.diagnostics).toEqual([]);
  expect(claimsOf(compiled)).toEqual([0.5, 1].map((mean) => ({ kind: "exponential", mean })));
});

const events = (rows) => {
  const claims = 'empirical(values: data("e.csv", column: "Loss"), weights: data("e.csv", column: "Rate"))';
  const folder = folderWith({
    "main.ruin": scenario(`claims = ${claims}`),
    "e.csv": `Event,Loss,Rate\n${rows}`,
  });
  return compileFile(join(folder, "main.ruin"));
};

it("a table of events pairs its sizes and weights by row", async () => {
  expect(claimsOf(await events("a,1,0.5\nb,,\nc,1.5,0.25"))).toEqual([
    { kind: "empirical", values: [1, 1.5], weights: [0.5, 0.25] },
  ]);
  const gappy = await events("a,1,0.5\nb,,0.1\nc,3,\nd,1.5,0.25");
  expect(claimsOf(gappy)).toEqual([{ kind: "empirical", values: [1, 1.5], weights: [0.5, 0.25] }]);
  expect(gappy.diagnostics.map(({ message }) => message)).toEqual(
    expect.arrayContaining([
      expect.stringContaining("Row 3 of `e.csv` is left out here, since column `Loss` has no value"),
      expect.stringContaining("Row 4 of `e.csv` is left out here, since column `Rate` has no value"),
    ]),
  );
});
