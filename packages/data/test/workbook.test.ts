import { randomBytes } from "node:crypto";
import { zipSync } from "fflate";
import { expect, it } from "vitest";
import { finish } from "../src";
import { open, read, workbook } from "./support";

const styled = (style, value) => ({ xml: `s="${style}"><v>${value}</v>` });

it("reads numbers under titles, and takes neither dates for numbers nor money for dates", () => {
  const rows = [
    ["Fire & theft"],
    [],
    [null, "Date", "Paid on", " LOSS "],
    [null, styled(1, 45000), styled(2, 45010), styled(3, 1.234)],
    [null, styled(1, 45001), styled(2, 45011), { xml: "><f>2*10</f><v>20</v>" }],
    [null, styled(1, 45002), styled(2, 45012), { xml: 't="inlineStr"><is><t>3,5</t></is>' }],
    [null, styled(1, 45003), styled(2, 45013)],
    [null, "Total", null, 24.734],
  ];
  expect(read(workbook({ Claims: rows }))).toMatchObject({
    values: [1.234, 20, 3.5],
    warnings: [expect.stringMatching(/empty cell.*row 7/), expect.stringMatching(/total in row 8/)],
  });
});

it.each([
  [{ xml: 't="e"><v>#DIV/0!</v>' }, "`#DIV/0!` in row 3"],
  [{ xml: 't="b"><v>1</v>' }, "`TRUE` in row 3"],
  [{ xml: "><f>A2</f>" }, "never calculated, in row 3"],
  [styled(1, 45292), "`2024-01-01` in row 3"],
])("refuses the cell %j", (cell, message) => {
  expect(() => read(workbook({ Claims: [["Loss"], [1], [cell], [2]] }))).toThrow(message);
});

const formula = (text, value) => ({ xml: `><f>${text}</f><v>${value}</v>` });
const readWithFormula = (text) =>
  read(
    workbook({
      Claims: [
        ["Claim", "Paid"],
        ["C1", 5],
        ["C2", 7],
        ["C3", formula(text, 99)],
        ["C4", 1],
      ],
    }),
  );

it.each([
  "SUM(B2:B3)",
  "SUBTOTAL(109,$B$2:$B$3)",
  "ROUND(AVERAGE(B2:B3),0)",
  'SUMIF(A2:A3,"x",B2:B3)',
  "B2+B3",
  "SUM(B2,B3)",
  "SUBTOTAL(109,Claims[Paid])",
])("%s is a total, whatever its label and its stored value", (text) => {
  expect(readWithFormula(text)).toMatchObject({
    values: [5, 7, 1],
    warnings: [expect.stringContaining("total in row 4")],
  });
});

it.each([
  "SUM(C4:E4)",
  "C4+D4",
  "B3*1.05",
  "B3+C4",
  "MAX(0,B3-1)",
  "SUM(Payments!B2:B3)",
  "SUM('May 2024'!B2:B3)",
  "SUM(Claims[[#This Row],[A]:[B]])",
  "SUM(90,9)",
])("%s is a claim", (text) => {
  expect(readWithFormula(text)).toMatchObject({ values: [5, 7, 99, 1], warnings: [] });
});

it("a total that was filled across is one in each column", () => {
  const [first, copy] = ['ref="A4:B4">SUM(A2:A3)</f>', "/>"].map((rest) => ({
    xml: `><f t="shared" si="0" ${rest}<v>0</v>`,
  }));
  const rows = [
    ["Fee", "Paid"],
    [1, 5],
    [2, 7],
    [first, copy],
  ];
  expect(read(workbook({ Claims: rows }), { column: "Paid" }).values).toEqual([5, 7]);
});

it("tells formulas that give 0 from those that were never calculated", () => {
  const awaiting = '<calcPr fullCalcOnLoad="1"/>';
  const values = (settings, ...cells) =>
    read(workbook({ Claims: [["Paid"], ...cells.map((cell) => [cell])] }, [], settings)).values;
  const [zero, seven] = [formula("C2*0.8", 0), formula("C3*0.8", 7)];
  expect(values("", zero, 5)).toEqual([0, 5]);
  expect(values(awaiting, zero, seven)).toEqual([0, 7]);
  expect(() => values(awaiting, zero, 5)).toThrow("never calculated, in row 2");
  expect(() => values("", zero, zero)).toThrow("never calculated, in rows 2 and 3");
});

it("takes the sheet that is named, or the only visible one with the column", () => {
  const sheets = {
    Notes: [["Read me"]],
    "P&C": [["Loss"], [1]],
    Life: [["Benefit"], [2]],
    Old: [["Loss"], [3]],
  };
  const bytes = workbook(sheets, ["Old"]);
  expect(finish(open(bytes).sheets())).toEqual(["Notes", "P&C", "Life", "Old"]);
  expect(finish(open(bytes).columns({ sheet: "Life" }))).toMatchObject([{ name: "Benefit" }]);
  expect(read(bytes, { column: "Loss" }).values).toEqual([1]);
  expect(read(bytes, { sheet: "old " }).values).toEqual([3]);
  expect(() => read(bytes)).toThrow("has the sheets `P&C` and `Life`");
  expect(() => read(bytes, { sheet: "2024" })).toThrow("Its sheets are `Notes`, `P&C`, `Life` and `Old`");
  expect(() => read("Loss\n1", { sheet: "2024" })).toThrow("has no sheets");
});

it("reads a sheet that unpacks in many pieces", () => {
  const values = Array.from({ length: 20_000 }, (_, index) => Math.sqrt(index));
  expect(read(workbook({ Claims: [["Loss"], ...values.map((value) => [value])] })).values).toEqual(values);
});

it("refuses what is cut short, too old, or larger than it may be or says it is", () => {
  const bytes = workbook({ Claims: [["Loss"], [1]] });
  // Zip packs a thousand to one at best, so only a part of some size can state so much.
  const large = zipSync({ "xl/worksheets/sheet0.xml": randomBytes(600_000) });
  const stating = (size, zip: Uint8Array = bytes) => {
    const copy = Buffer.from(zip);
    // In the zip's directory, the unpacked size stands 22 bytes before the name.
    copy.writeUInt32LE(size, copy.lastIndexOf("xl/worksheets/sheet0.xml") - 22);
    return copy;
  };
  expect(() => read(stating(550 * 2 ** 20, large))).toThrow(expect.objectContaining({ code: "limit" }));
  expect(() => read(stating(10))).toThrow("damaged");
  expect(() => read(bytes.subarray(0, 300))).toThrow("damaged");
  expect(() => read(Buffer.from([0xd0, 0xcf, 0x11, 0xe0]))).toThrow("old .xls");
});
