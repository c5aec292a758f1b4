// A company is checked line by line, and what is found in a line says which.
import type { Finding, Path } from "../catalog/entry";
import { code } from "../catalog/wording";
import { NO_PREMIUM, type Premium } from "../model/premium";
import type { GrossModel, RiskModel } from "../model/risk-model";
import { NO_CLAIMS } from "../process/claim-stream";
import { grossOf } from "../process/compile";

/** Where a line stands: its path from the problem, and the names down to its own. The model itself has no name. */
export interface LinePlace {
  readonly path: Path;
  readonly names: readonly string[];
}

export const TOP: LinePlace = { path: ["model"], names: [] };

export function placeOfLine({ path, names }: LinePlace, index: number, name: string): LinePlace {
  return { path: [...path, "lines", index], names: [...names, name] };
}

/** What a message about a line starts with. */
export function headingOfLine(names: readonly string[]): string {
  return `In the line ${names.map(code).reverse().join(" of ")}: `;
}

/** A finding about a model, for that model as a line. */
export function inLine({ path, names }: LinePlace, finding: Finding): Finding {
  if (names.length === 0) return finding;
  return {
    ...finding,
    message: headingOfLine(names) + finding.message,
    path: finding.path[0] === "model" ? [...path, ...finding.path.slice(1)] : finding.path,
  };
}

/** Runs a check for a model without lines on each line, and on each premium that a company has of its own. */
export function checkLines(
  model: RiskModel,
  check: (line: GrossModel) => Finding[],
  place: LinePlace = TOP,
  replacing?: Premium,
): Finding[] {
  // Of a premium that replaces the line's own, only a loading has to do with the line.
  const premium = !replacing ? model.premium : replacing.kind === "loading" ? replacing : NO_PREMIUM;
  const capital = place === TOP ? model.capital : 0;
  const book = model.lines ? { ...NO_CLAIMS, capital, premium } : { ...model, capital, premium };
  return [
    ...check(grossOf(book)).map((finding) => inLine(place, finding)),
    ...(model.lines ?? []).flatMap((line, index) =>
      checkLines(line, check, placeOfLine(place, index, line.name), replacing ?? model.premium),
    ),
  ];
}
