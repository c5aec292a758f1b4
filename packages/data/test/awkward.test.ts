// Made-up files in the forms that spreadsheets, statistics programs and people give them.
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { read, TWELVE } from "./support";

const SIX = TWELVE.slice(0, 6);

const readFile = (name, column) =>
  read(readFileSync(new URL(`awkward/${name}`, import.meta.url)), { column });

it.each([
  ["tabs-then-spaces.txt", "Paid", TWELVE],
  ["aligned.dat", "C", TWELVE],
  ["excel-subtotal.csv", "Paid", TWELVE, "totals in rows 6, 11, 16 and 17"],
  ["excel-subtotal-year.csv", "Paid", TWELVE, "totals in rows 6, 11 and 16"],
  ["excel-subtotal-de.csv", "Paid", TWELVE, "totals in rows 6, 11, 16 and 17"],
  ["pivot.csv", "Sum of Paid", TWELVE, "totals in rows 2, 7, 12 and 17"],
  ["pivot.csv", "Paid", TWELVE, "totals in rows 2, 7, 12 and 17"],
  ["subtotal.xlsx", "Paid", SIX, "totals in rows 5, 9 and 10"],
  ["footer.csv", "Paid", TWELVE, "empty cell in column `Paid`, in row 15", "total in row 16"],
  ["units-000.csv", "Paid", TWELVE, "`£000` in row 2"],
  ["units-row.csv", "Paid", TWELVE, "`EUR` in row 2"],
  ["unlabelled-top-total.csv", "Paid", TWELVE, "total in row 2"],
  ["total-loss-last.csv", "Paid", TWELVE, "row 13, but the other rows do not bear that out"],
  ["rand.csv", "Paid", TWELVE],
  ["na-r.csv", "Paid", TWELVE.toSpliced(3, 1), "1 cell without a value in column `Paid`: `NA` in row 5"],
  ["dash-zero.csv", "Paid", TWELVE.with(3, 0)],
  ["cp1250-pl.csv", "Kwota", [100, 200]],
  ["quote-space.csv", "Paid", [100, 200]],
  ["case.xlsx", "Paid", SIX],
  ["backslash.xlsx", "Paid", SIX],
  ["dotrel.xlsx", "Paid", SIX],
  ["utf16.xlsx", "Paid", SIX],
])("%s gives the claims in %s", (name, column, values, ...warnings) => {
  const expected = { values, warnings: warnings.map((warning) => expect.stringContaining(warning)) };
  expect(readFile(name, column)).toMatchObject(expected);
  // Those two have several columns of numbers.
  if (name !== "aligned.dat" && name !== "excel-subtotal-year.csv")
    expect(readFile(name, undefined)).toMatchObject(expected);
});

it.each([
  ["header-year-one.csv", undefined, "two ways: `2024` in row 1 may be a header or a claim"],
  ["id-and-textamount.csv", undefined, /`Claim no`, and they look like claim numbers.*`Paid` has `1.2k`/],
  ["id-and-textamount.csv", "Paid", "`1.2k` in row 2"],
  ["openpyxl-formula.xlsx", undefined, "several columns of numbers: `No` and `Paid`"],
  ["openpyxl-formula.xlsx", "Paid", "never calculated, in row 2"],
  ["xlsxwriter-formula.xlsx", "Net", "never calculated, in rows 2, 3"],
  ["short-row.csv", "Paid", "3 cells in row 3, but 4 in row 1"],
  ["unquoted-thousands.csv", "Paid", "two ways: `1,200` in row 3"],
  ["badcrc.xlsx", "Paid", "damaged"],
])("%s with the column %s is refused", (name, column, message) => {
  expect(() => readFile(name, column)).toThrow(message);
});

it("a year at the top is read as `column` says", () => {
  expect(readFile("header-year-one.csv", "2024").values).toEqual(TWELVE);
  expect(readFile("header-year-one.csv", "A").values).toEqual([2024, ...TWELVE]);
});
