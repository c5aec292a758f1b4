import type { Parameter } from "@ruin/solver";
import { argumentsAfter, tokenize } from "../syntax/tokens";
import type { Callable } from "../vocabulary";

/** Values that make a sound model together, for the user to type over. */
export const STARTING_VALUES: ReadonlyMap<string, string> = new Map([
  ["capital", "10"],
  ["premium", "loading(10%)"],
  ["arrivals", "poisson(rate: 1)"],
  ["claims", "exponential(mean: 1)"],
  ["horizon", "10"],
]);

/** The sign of a percentage stays outside, so that typing 20 over `10%` gives `20%`. */
export function placeholder(stop: number, text: string): string {
  if (/^[\d.]+%$/.test(text)) return `${placeholder(stop, text.slice(0, -1))}%`;
  return `\${${stop}:${text.replace(/[$}\\]/g, "\\$&")}}`;
}

const examples = new Map<Callable, ReadonlyMap<string, string>>();

/** The arguments of an entry's example, as written, by the names of their parameters. */
export function exampleArguments(entry: Callable): ReadonlyMap<string, string> {
  const known = examples.get(entry);
  if (known) return known;
  const { tokens } = tokenize(entry.example);
  const written = tokens.length > 1 ? argumentsAfter(tokens, 1) : [];
  const values = new Map(
    written.map(({ name, value }, index) => {
      const after = tokens[(written[index + 1]?.start ?? tokens.length) - 1];
      return [name ?? entry.parameters[index].name, entry.example.slice(tokens[value].start, after.start)];
    }),
  );
  examples.set(entry, values);
  return values;
}

/** The ways to call an entry: its parameters under each of its alternatives, that of its example first. */
export function formsOf(entry: Callable): Parameter[][] {
  const groups = entry.alternatives ?? [[]];
  const inExample = (group: readonly string[]): number =>
    Number(group.every((name) => exampleArguments(entry).has(name)));
  return groups
    .toSorted((a, b) => inExample(b) - inExample(a))
    .map((group) =>
      entry.parameters
        .filter(({ name }) => group.includes(name) || !groups.flat().includes(name))
        .map((each) => (group.includes(each.name) ? { ...each, optional: false } : each)),
    );
}

export function writeArgument({ name, unnamed }: Parameter, value: string): string {
  return unnamed ? value : `${name}: ${value}`;
}

/** A call with its example's values as placeholders. An entry that needs no argument has none. */
export function callSnippet(entry: Callable): string | undefined {
  if (formsOf(entry)[0].every(({ optional }) => optional)) return undefined;
  const example = exampleArguments(entry);
  const args = entry.parameters
    .filter(({ name }) => example.has(name))
    .map((each, index) => writeArgument(each, placeholder(index + 1, example.get(each.name) ?? "")));
  return `${entry.name}(${args.join(", ")})`;
}

const starting = (stop: number, setting: string): string =>
  placeholder(stop, STARTING_VALUES.get(setting) ?? "");

/** The first model of a file comes with a scenario, so that it runs as it stands. */
export function fileSnippets(models: readonly string[], hasBlocks: boolean): Record<string, string> {
  const settings = ["capital", "premium", "arrivals", "claims"].map(
    (name, index) => `\t${name.padEnd(8)} = ${starting(index + 2, name)}\n`,
  );
  const model = `model ${placeholder(1, models.includes("Insurer") ? "Name" : "Insurer")} {\n${settings.join("")}}`;
  const question = (stop: number): string =>
    `{\n\thorizon = ${starting(stop, "horizon")}\n\treport ruin$0\n}`;
  return {
    model: hasBlocks ? model : `${model}\n\nscenario "Probability of ruin" for $1 ${question(6)}\n`,
    scenario: `scenario "\${1:Name}" for ${placeholder(2, models.at(-1) ?? "Model")} ${question(3)}`,
    let: "let ${1:name} = $0",
    import: 'import "$1"',
  };
}

export const SCENARIO_SNIPPETS: Readonly<Record<string, string>> = {
  sweep: "sweep ${1:capital} in ${2:0..50 by 10}",
  optimise: "optimise ${1:retention} in ${2:0}..${3:10}",
  report: "report $0",
  expect: "expect ${1:ruin} < ${2:1}%",
};
