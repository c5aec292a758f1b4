import { expect, it } from "vitest";
import { finish } from "../src";
import { open, TWELVE, workbook } from "./support";

const COLUMNS = {
  money: (at) => TWELVE[at],
  whole: (at) => Math.round(10 * TWELVE[at]),
  serialLike: (at) => 10_000 + Math.round(3 * TWELVE[at]),
  series: (at) => 70_001 + at,
  scattered: (at) => 100_003 + ((at * 7919) % 9001) * 97,
  rowNumber: (at) => at + 1,
  small: (at) => [0, 3, 1, 140, 7, 2][at % 6],
  year: (at) => 2011 + (at % 5),
  iso: (at) => `2020-03-${10 + at}`,
  compact: (at) => 20200310 + at,
  serial: (at) => 43_900 + 17 * at,
  text: () => "Fire",
};

function table(columns: Record<string, keyof typeof COLUMNS>) {
  const rows = TWELVE.map((_, at) => Object.values(columns).map((kind) => COLUMNS[kind](at)));
  return [Object.keys(columns), ...rows];
}

/** Those that are not likely stand in brackets. */
function found(content) {
  const { amounts, dates } = finish(open(content).survey());
  return [amounts, dates].map((columns) =>
    columns.map(({ column, isLikely }) => (isLikely ? column : `(${column})`)).join(", "),
  );
}

it.each([
  [{ "": "rowNumber", ClaimTimes: "iso", Claims: "money" }, "Claims", "ClaimTimes"],
  [{ Claim: "series", claim_id: "scattered", Year: "year", X: "whole" }, "X, (Claim)", "Year"],
  [{ A1: "series", B1: "year", C1: "small", D1: "compact", E1: "money" }, "E1", "D1, B1"],
  [
    { "Loss date": "serial", "Paid to date": "serialLike", "Loss no": "scattered" },
    "Paid to date",
    "Loss date",
  ],
  [
    { Deductible: "whole", "Sum insured": "whole", Schaden: "money" },
    "Schaden, (Deductible), (Sum insured)",
    "",
  ],
  [{ Paid: "money", Reserve: "money", Incurred: "money" }, "Incurred, Paid, (Reserve)", ""],
  [
    {
      "End Date": "compact",
      "Begin Date": "compact",
      "Unadjusted Cost": "money",
      "Adjusted Cost": "money",
      Deaths: "small",
    },
    "Adjusted Cost, Unadjusted Cost",
    "Begin Date, (End Date)",
  ],
  [
    { Birth: "iso", Reported: "iso", "Accident year": "year", Paid: "money" },
    "Paid",
    "Accident year, (Reported), (Birth)",
  ],
  [{ Size: "small" }, "Size", ""],
  [{ Policy: "scattered", Peril: "text" }, "", ""],
] as const)("in %j the amounts are %j and the dates %j", (columns, amounts, dates) => {
  expect(found(table(columns).join("\n"))).toEqual([amounts, dates]);
});

it("names a column by its letter where the header repeats, and by its sheet in a workbook", () => {
  expect(found("Paid,Paid\n1.5,2.5")).toEqual(["A, B", ""]);
  const book = workbook({ Notes: [["Read me"]], Claims: table({ Peril: "text", Paid: "money" }) });
  expect(finish(open(book).survey()).amounts).toEqual([
    { sheet: "Claims", column: "Paid", examples: ["1200.5", "830.25", "15000"], isLikely: true },
  ]);
});
