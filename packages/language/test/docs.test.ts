import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { accepts, CATALOG } from "@ruin/solver";
import { expect, it } from "vitest";
import { catalogPage } from "../scripts/catalog-page";
import { SETTINGS } from "../src/vocabulary";
import { BASE, compile, plan, scenario } from "./support";

const pathOf = (page) => fileURLToPath(new URL(`../../../docs/${page}`, import.meta.url));

/** An example has to suit only one of these: some methods need certain claims or arrivals, set dates or an infinite horizon. */
const SURROUNDINGS = ["1", "infinity"].flatMap((horizon) =>
  [
    "",
    "claims = discrete(values: [1, 2], probabilities: [0.5, 0.5])",
    "arrivals = after_claim(threshold: 1, rate_below: 1, rate_above: 0.5)",
    "ruin_check = every(1)",
    "arrivals = negative_binomial(mean: 1, size: 2)",
  ].map((other) => ({ horizon, other })),
);

it.each(CATALOG.map((entry) => [entry.name, entry]))("the example of %s compiles", async (name, entry) => {
  const setting = [...SETTINGS.values()].find(({ type }) => accepts(type, entry.category));
  const use = setting ? `${setting.name} = ${entry.example}` : `report ${entry.example}`;
  const texts = SURROUNDINGS.map(({ horizon, other }) =>
    scenario(`${other}\n${use}`).replace("horizon = 1", `horizon = ${horizon}`),
  );
  if (use.includes("line: Storm"))
    texts.unshift(
      `${BASE} model Storm extends Base {} model C { lines = [Storm] } scenario S for C { horizon = 1 ${use} }`,
    );
  let suited = texts[0];
  for (const text of texts) {
    if ((await compile(text)).diagnostics.some(({ code }) => code === "method-not-applicable")) continue;
    suited = text;
    break;
  }
  const [{ problem, quantities }] = (await plan(suited)).points;
  expect(setting ? { ...problem, ...problem.model }[setting.key] : quantities[0]).toMatchObject({
    kind: name,
  });
});

it("the catalog page is current (npm run catalog -w packages/language)", async () => {
  expect(readFileSync(pathOf("catalog.md"), "utf8")).toBe(await catalogPage(pathOf("catalog.md")));
});
