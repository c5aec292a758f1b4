// The manual's page on what applies where, from the forms that each consumer declares.
import { format } from "prettier";
import { PROCESS_CHECKS } from "../src/checks/process-checks";
import { METHODS, NAMED_METHODS } from "../src/methods";
import { FEATURES, type Feature, type Wording } from "../src/process/features";
import type { Form } from "../src/process/forms";
import { CEDING_TAKES } from "../src/process/rewrites/cede";
import { CLOCK_TAKES } from "../src/process/rewrites/change-clock";
import { QUANTITIES } from "../src/quantities";
import { SURPLUS_PATHS_TAKE } from "../src/quantities/surplus-paths";

const HEADINGS: Record<Wording["aspect"], string> = {
  horizon: "Horizon",
  ruin: "Ruin at 0",
  premium: "Premium",
  arrivals: "Arrivals",
  claims: "Claims",
  dependence: "Dependence",
  reinsurance: "Hidden gross claims",
};
const ASPECTS = Object.keys(HEADINGS) as Wording["aspect"][];

function cellOf(form: Form, aspect: Wording["aspect"]): string {
  const all = (Object.keys(FEATURES) as Feature[]).filter((feature) => FEATURES[feature].aspect === aspect);
  const [taken, refused] = [true, false].map((isTaken) =>
    all.filter((feature) => form.includes(feature) === isTaken).map((feature) => FEATURES[feature].label),
  );
  if (all.length === 1) return taken.length > 0 ? "yes" : "no";
  if (refused.length === 0) return "any";
  return refused.length < taken.length ? `all but ${refused.join(", ")}` : taken.join(", ");
}

function table(
  title: string,
  consumers: readonly (readonly [name: string, takes: readonly Form[]])[],
): string {
  const rows = consumers.flatMap(([name, takes]) =>
    takes.map((form, index) => [index === 0 ? name : "", ...ASPECTS.map((aspect) => cellOf(form, aspect))]),
  );
  const header = [title, ...Object.values(HEADINGS)];
  return [header, header.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |`).join("\n");
}

export function applicabilityPage(): Promise<string> {
  const means = METHODS.flatMap(({ name, means }) =>
    means
      ? ([
          [`\`${name}\`, time`, means.takes.time],
          [`\`${name}\`, deficit`, means.takes.deficit],
        ] as const)
      : [],
  );
  const page = `# What applies where

\`npm run docs\` writes this page from the solver's own declarations. A model is taken if one row has all that it uses.
Anything else is the error \`method-not-applicable\`, which says why. Each method also has [limits](../limits.md) of size.

- The columns describe the model net of reinsurance. A layer turns continuous claims into **mixed** ones, with an atom.
- **Phase-type** claims and waits include Erlang ones and mixtures of exponentials. **Continuous** is any other density.
- A **shared size** is \`comonotonic\` or \`common_shock\`, and a **copula** is one that ties all claims alike.
- **Ruin at 0** is \`ruin_when = nonpositive\`.
- **Gross claims are hidden** where the next wait or claim depends on a claim that lies inside a layer.
- Where the claims do not vary, a **rate in \`t\`** is removed by counting time in expected claims. Methods then see Poisson
  arrivals, and a premium that varies unless it is a \`loading\`.

## Methods

${table(
  "Method",
  NAMED_METHODS.map(({ name, takes }) => [`\`${name}\``, takes]),
)}

## Quantities

A quantity that rests on probabilities also needs a method that applies.

${table(
  "Quantity",
  QUANTITIES.map(({ name, takes }) => [`\`${name}\``, takes]),
)}

The mean time of ruin up to a finite horizon is an integral of the probabilities of any method that neither samples nor
approximates. The other means need one of these:

${table("Method", means)}

## Warnings, charts and rewrites

A warning says nothing of a model that it does not take.

${table("", [
  ...PROCESS_CHECKS.map(({ code, takes }) => [`\`${code}\``, takes] as const),
  ["The chart of paths", SURPLUS_PATHS_TAKE],
  ["Ceding to a reinsurer", CEDING_TAKES],
  ["Counting time in claims", CLOCK_TAKES],
])}
`;
  return format(page, { parser: "markdown" });
}
