import { CATALOG, type Parameter } from "@ruin/solver";
import { format, resolveConfig } from "prettier";
import {
  codeBlock,
  describeAlternatives,
  describeValues,
  paragraphs,
  settingHead,
} from "../src/editor/documentation";
import { BUILT_INS } from "../src/evaluation/functions";
import { READERS, SETTINGS_OF_MODEL, SETTINGS_OF_SCENARIO, type Callable } from "../src/vocabulary";

function table(headings: string[], rows: string[][]): string {
  const cell = (text: string): string => text.replace(/\s+/g, " ").replaceAll("|", "\\|");
  const lines = [headings, headings.map(() => "---"), ...rows].map(
    (row) => `| ${row.map(cell).join(" | ")} |`,
  );
  return rows.length > 0 ? lines.join("\n") : "";
}

function parameterTable(heading: string, parameters: readonly Parameter[]): string {
  const rows = parameters.map((each) => [`\`${settingHead(each)}\``, describeValues(each), each.doc]);
  return table([heading, "Takes", "Meaning"], rows);
}

function entrySection(entry: Callable): string {
  return paragraphs(
    `### \`${entry.name}\``,
    entry.doc,
    codeBlock(entry.example),
    parameterTable("Argument", entry.parameters),
    describeAlternatives(entry),
  );
}

function categorySection(category: string): string {
  const title = category[0].toUpperCase() + category.slice(1).replaceAll("_", " ");
  return paragraphs(
    `## ${title}`,
    ...CATALOG.filter((entry) => entry.category === category).map(entrySection),
  );
}

/** The text of the reference page, formatted as it should be at `path`. */
export async function catalogPage(path: string): Promise<string> {
  const functions = [...BUILT_INS.values()].map(({ name, variables, doc }) => [
    `\`${name}(${variables.join(", ")})\``,
    doc,
  ]);
  const page = paragraphs(
    "# Catalog",
    "Every setting, entry and function of [the language](language.md). " +
      "`npm run catalog -w packages/language` writes this page from the catalog in the source.",
    "## Model settings",
    parameterTable("Setting", SETTINGS_OF_MODEL),
    "## Scenario settings",
    parameterTable("Setting", SETTINGS_OF_SCENARIO),
    ...[...new Set(CATALOG.map(({ category }) => category))].map(categorySection),
    "## Functions",
    table(["Function", "Value"], functions),
    ...[...READERS.values()].map(entrySection),
  );
  return format(page, { ...(await resolveConfig(path)), filepath: path });
}
