import { CATALOG, type Category, type Entry, type Parameter, type ValueType } from "@ruin/solver";

const TYPE_NAMES: Record<Category, string> = {
  distribution: "DistributionOf<Value>",
  gap_rule: "GapRule",
  premium: "Premium",
  arrivals: "Arrivals",
  dependence: "Dependence",
  reinsurance: "Reinsurance",
  ruin_check: "RuinCheck",
  method: "Method",
  quantity: "Quantity",
};

/** `number` is the type of each number within. */
function typeOf(type: ValueType, number: string): string {
  if (typeof type === "object") {
    if ("oneOrListOf" in type)
      return `${typeOf(type.oneOrListOf, number)} | ${typeOf({ listOf: type.oneOrListOf }, number)}`;
    return "oneOf" in type
      ? type.oneOf.map((word) => JSON.stringify(word)).join(" | ")
      : `ReadonlyArray<${typeOf(type.listOf, number)}>`;
  }
  if (type === "boolean") return type;
  if (type === "line_name") return "string";
  if (type === "line") throw new Error("Only a setting takes a line, and api.d.ts has its type.");
  if (type === "number" || type === "integer") return number;
  if (type === "number_or_distribution") return `${number} | ${typeOf("distribution", number)}`;
  if (type === "claims") return `${typeOf("distribution", number)} | GapRule`;
  return TYPE_NAMES[type].replace("Value", number);
}

function comment(doc: string): string {
  return `    /** ${doc.replaceAll("*/", "* /").replace(/\s+/g, " ")} */`;
}

function field(entry: Entry, { name, type, doc, optional, timeVarying }: Parameter): string[] {
  const inherits = entry.category === "distribution" && timeVarying === undefined;
  const number = inherits ? "Value" : timeVarying ? "TimeExpression" : "number";
  return [comment(doc), `    readonly ${name}${optional ? "?" : ""}: ${typeOf(type, number)};`];
}

/** One object type for each way to give the arguments, so that `mean` together with `rate` does not compile. */
function variants(entry: Entry): string[] {
  const groups = entry.alternatives ?? [[]];
  return groups.flatMap((group) => [
    "  | {",
    comment(entry.doc),
    `    readonly kind: "${entry.name}";`,
    ...entry.parameters.flatMap((parameter) =>
      group.includes(parameter.name) || !groups.flat().includes(parameter.name)
        ? field(entry, parameter)
        : [`    readonly ${parameter.name}?: never;`],
    ),
    "  }",
  ]);
}

/** The catalog as TypeScript. The solver's own types would also show the kinds that only it may make. */
export function catalogTypes(): string {
  return Object.entries(TYPE_NAMES)
    .map(([category, name]) => {
      const members = CATALOG.filter((entry) => entry.category === category).flatMap(variants);
      return `export type ${name} =\n${members.join("\n")};\n`;
    })
    .join("\n");
}
