// From a claims file to the text of a model that runs, and that says in its comments what it has assumed.
import { basename } from "node:path";
import { DataProblem, finish, type Column, type DataFile, type SurveyedColumn } from "@ruin/data";
import { openDataFile } from "@ruin/language";
import { chooseClaims } from "./claims";
import { exposureOf } from "./exposure";
import type { StarterAnswers, StarterOutcome, StarterQuestion, StarterRequest } from "./request";
import { columnLet, comment, figure } from "./source-text";
import { reportingThreshold } from "./threshold";

const PROMPTS = {
  column: "Which column holds the claims?",
  decimal: "Which mark separates the decimals?",
  order: "In which order are day, month and year?",
} as const;

/** A model, or else the one thing that the file leaves open. The caller adds the answer to the request, and asks again. */
export function startingModel(request: StarterRequest): StarterOutcome {
  try {
    if (/[\r\n]/.test(request.path))
      throw new DataProblem("has a line break in its path, which no model can name. Rename it.");
    return modelOf(openDataFile(request.file, request.confinedTo), request);
  } catch (problem) {
    if (!(problem instanceof DataProblem)) throw problem;
    const { about, choices, message } = problem;
    if (choices.length === 0 || (about !== "decimal" && about !== "order"))
      return { problem: `\`${basename(request.file)}\` ${message}` };
    const options = choices.map(({ value, meaning }) => ({
      label: value,
      detail: meaning,
      answers: { [about]: value },
    }));
    return { question: { prompt: PROMPTS[about], options } };
  }
}

function modelOf(file: DataFile, request: StarterRequest): StarterOutcome {
  const { path, decimal, above, limit } = request;
  let { column, sheet } = request;
  if (column === undefined) {
    const { amounts } = finish(file.survey({ sheet, decimal }));
    if (amounts.filter(({ isLikely }) => isLikely).length > 1) return { question: whichColumn(amounts) };
    // Where the survey finds nothing, reading says why.
    if (amounts.length > 0) ({ column, sheet } = amounts[0]);
  }
  const amounts = finish(file.column({ column, sheet, decimal }));
  column ??= amounts.summary.column;
  sheet = finish(file.sheets()).length > 1 ? amounts.summary.sheet : undefined;
  const years = yearsLets(file, { ...request, sheet });
  const isClaim = (amount: number): boolean => amount > 0 && amount >= (above ?? 0);
  const isFiltered = !amounts.values.every(isClaim);
  // The column itself where possible, whose fits the model then finds ready.
  const losses = isFiltered ? Object.freeze(amounts.values.filter(isClaim)) : amounts.values;
  if (losses.length === 0)
    throw new DataProblem(
      `has no amount ${above ? `of ${above} or more` : "over 0"} in column \`${column}\`.`,
    );
  const threshold = above === 0 ? undefined : (above ?? reportingThreshold(losses));
  const claims = chooseClaims(losses, threshold, limit);
  // Also a threshold that leaves nothing out, so that the rate follows its slider.
  const condition = threshold === undefined ? isFiltered && "amounts > 0" : "amounts >= threshold";

  const paragraphs = [
    comment(`A first model of ${basename(path)}. Money is in the file's unit, and time is in years.`),
    threshold === undefined
      ? []
      : [
          ...comment(
            above === undefined &&
              `The losses start abruptly, so those under ${threshold} seem not to have been recorded.`,
            "The model has only the claims of at least this size.",
          ),
          `let threshold = ${threshold}`,
        ],
    [
      ...columnLet(
        condition ? "amounts" : "losses",
        "data",
        path,
        { column, sheet, decimal },
        amounts.warnings,
      ),
      ...comment(isFiltered && leftOut(amounts, losses.length), reversalsIn(amounts)),
      ...(condition ? [`let losses = where(amounts, ${condition})`] : []),
    ],
    years,
    ["// ASSUMED: the premium's margin over the expected claims. Put in your own.", "let margin = 10%"],
    [
      "model Book {",
      "  // ASSUMED, for the charts. The required capital does not depend on it.",
      `  capital  = ${Number(amounts.summary.largest.toPrecision(2))}`,
      "  premium  = loading(margin)",
      "  arrivals = poisson(rate: count(losses) / years)",
      ...comment(...claims.remarks).map((line) => `  ${line}`),
      `  claims   = ${claims.expression}`,
      "}",
    ],
    [
      "// The capital that holds ruin within a year to 1 in 200, with the range that the data leave open.",
      'scenario "Required capital" for Book {',
      "  horizon       = 1",
      "  data_interval = 90%",
      "  report required_capital(target: 0.5%)",
      "}",
    ],
  ];
  return {
    text: paragraphs.flatMap((lines) => (lines.length > 0 ? `${lines.join("\n")}\n` : [])).join("\n"),
  };
}

function whichColumn(amounts: readonly SurveyedColumn[]): StarterQuestion {
  const hasSheets = amounts.some(({ sheet }) => sheet !== amounts[0].sheet);
  const options = amounts.map(({ column, sheet, examples }) => ({
    label: column,
    detail: `${hasSheets ? `in sheet ${sheet}: ` : ""}${examples.join("; ")}`,
    answers: { column, ...(hasSheets && { sheet }) },
  }));
  return { prompt: PROMPTS.column, options };
}

/** From the likeliest dates beside the amounts. Without any that can be read, the years are an assumption. */
function yearsLets(file: DataFile, { path, sheet, order }: StarterAnswers & { path: string }): string[] {
  const column = finish(file.survey({ sheet })).dates.at(0)?.column;
  let lack = "The file has no dates.";
  try {
    const dates = column === undefined ? undefined : finish(file.dates({ column, sheet, order }));
    const exposure = dates && exposureOf(dates);
    if (exposure) {
      return [
        ...columnLet("when", "dates", path, { column, sheet, order }, dates.warnings),
        ...comment(...exposure.remarks),
        `let years = ${exposure.expression}`,
      ];
    }
    if (dates) lack = "The file's dates are all the same.";
  } catch (problem) {
    if (!(problem instanceof DataProblem) || problem.about === "order") throw problem;
    lack = `The dates are not used, since the file ${problem.message}`;
  }
  return [
    ...comment("ASSUMED: these are the claims of one year. Put in the true number of years.", lack),
    "let years = 1",
  ];
}

function leftOut({ values }: Column, kept: number): string {
  const negative = values.filter((amount) => amount < 0).length;
  const zero = values.filter((amount) => amount === 0).length;
  const counts = { negative, zero, "under the threshold": values.length - kept - negative - zero };
  const kinds = Object.entries(counts).flatMap(([kind, count]) =>
    count > 0 ? `${figure(count)} ${kind}` : [],
  );
  return `Amounts that are left out: ${kinds.join(", ")}.${negative > 0 ? " Recoveries are not netted against their claims." : ""}`;
}

/** A ledger may book a claim and then reverse it, and the booking would stay in as a claim. */
function reversalsIn({ values }: Column): string | false {
  const reversed = new Set(values.flatMap((amount) => (amount < 0 ? -amount : [])));
  const largest = values.reduce((most, amount) => (reversed.has(amount) ? Math.max(most, amount) : most), 0);
  return (
    largest > 0 && `CHECK: a negative amount cancels the claim of ${figure(largest)}, which still counts.`
  );
}
