import type { Entry, Finding } from "../catalog/entry";
import { argumentError } from "../catalog/findings";
import { code, series, suggestion } from "../catalog/wording";

function together(names: readonly string[]): string {
  return series(names.map(code), "and");
}

function checkAlternatives(entry: Entry, given: readonly string[]): Finding[] {
  const groups = entry.alternatives ?? [];
  if (groups.length === 0) return [];
  const used = given.filter((name) => groups.some((group) => group.includes(name)));
  const open = groups.filter((group) => used.every((name) => group.includes(name)));
  if (open.some((group) => group.length === used.length)) return [];
  const choices = groups.map(together).join(groups.some((group) => group.length > 1) ? ", or " : " or ");
  const name = code(entry.name);
  if (used.length === 0) return [argumentError([], `${name} needs ${choices}, as in \`${entry.example}\`.`)];
  if (open.length > 0) {
    const missing = open[0].filter((parameter) => !used.includes(parameter));
    return [argumentError([], `${name} needs ${together(missing)} to go with ${together(used)}.`)];
  }
  const first = groups.find((group) => group.includes(used[0])) ?? [];
  const intruder = used.filter((parameter) => !first.includes(parameter)).slice(0, 1);
  return [argumentError(intruder, `${name} cannot take ${together(used)} together. Give either ${choices}.`)];
}

/** Finds the unknown, missing and conflicting names among the arguments given to an entry. */
export function checkArgumentNames(entry: Entry, given: readonly string[]): Finding[] {
  const names = entry.parameters.map(({ name }) => name);
  const unused = names.filter((name) => !given.includes(name));
  const takes = names.length > 0 ? `It takes ${together(names)}.` : "It takes none.";
  const unknown = given
    .filter((name) => !names.includes(name))
    .map((name) =>
      argumentError(
        [name],
        `${code(entry.name)} has no argument ${code(name)}. ${takes}${suggestion(name, unused)}`,
      ),
    );
  // A misspelt argument is one mistake, so it is not reported as missing too.
  if (unknown.length > 0) return unknown;

  const alternative = entry.alternatives?.flat() ?? [];
  const missing = entry.parameters
    .filter(({ name, optional }) => !optional && unused.includes(name) && !alternative.includes(name))
    .map(({ name }) => name);
  const message = `${code(entry.name)} needs ${together(missing)}, as in \`${entry.example}\`.`;
  return [...(missing.length > 0 ? [argumentError([], message)] : []), ...checkAlternatives(entry, given)];
}
