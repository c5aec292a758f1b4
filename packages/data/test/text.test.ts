import { describe, expect, it } from "vitest";
import { DataFile, finish } from "../src";
import { open, read } from "./support";

const LOSSES = [1234.5, 20, 1234567.25];
const CLEAN = "Date,Skade på hus\n2024-01-03,1234.5\n2024-01-04,20\n2024-02-01,1234567.25\n";
const utf16 = (text) => Buffer.from(text, "utf16le");
const withAmounts = (...cells) =>
  `Date;Skade på hus\n${cells.map((cell) => `03.01.2024;${cell}\n`).join("")}`;

describe("a file reads like a clean one", () => {
  it.each([
    ["in UTF-8", CLEAN],
    ["with a mark", `\ufeff${CLEAN}`],
    ["in UTF-16 LE", utf16(`\ufeff${CLEAN}`)],
    ["in UTF-16 BE", utf16(`\ufeff${CLEAN}`).swap16()],
    ["in UTF-16 without a mark", utf16(CLEAN)],
    [
      "in Windows-1252, where 0x80 is the euro",
      Buffer.from(withAmounts("1234,5 \x80", "20 \x80", "1234567,25 \x80"), "latin1"),
    ],
    ["with CRLF", CLEAN.replaceAll("\n", "\r\n")],
    ["with CR", CLEAN.replaceAll("\n", "\r")],
    ["with mixed line ends and no last one", CLEAN.replace("\n", "\r\n").trimEnd()],
    ["with semicolons", CLEAN.replaceAll(",", ";")],
    ["with tabs", CLEAN.replaceAll(",", "\t")],
    ["with a sep= line", `sep=~\n${CLEAN.replaceAll(",", "~")}`],
    ["with decimal commas", withAmounts("1234,5", "20", "1234567,25")],
    ["with quoted decimal commas", 'Id,Skade på hus\nA,"1234,5"\nB,20\nC,"1234567,25"'],
    ["as a lone column with decimal commas", "Skade på hus\n1234,5\n20,0\n1234567,25"],
    ["as a lone column with thousands", "Skade på hus\n1,234.5\n20\n1,234,567.25"],
    ["with points for thousands", withAmounts("1.234,50", "20,00", "1.234.567,25")],
    ["with spaces for thousands", withAmounts("1 234,5", "20", "1\u00a0234\u00a0567,25")],
    ["with apostrophes", withAmounts("CHF 1'234.50", "CHF 20.–", "CHF 1’234’567.25")],
    ["with lakhs", withAmounts("₹1,234.5", "₹20", "₹12,34,567.25")],
    ["with dollars", withAmounts(" $1,234.50 ", "$ 20", "$1,234,567.25")],
    ["with kroner", withAmounts("kr. 1.234,50", "20,- kr.", "1.234.567,25 kr.")],
    ["with full-width digits", withAmounts("１２３４．５", "20", "1234567.25")],
    ["with exponents", withAmounts("1.2345E+03", "2e1", "1234567.25")],
    ["under titles", `Fire claims, 2024\nExported:,2024-03-01\n\n${CLEAN}`],
    ["under padded titles", `Skade på hus;\n;\n${withAmounts(...LOSSES)}`],
    ["as a lone column under a title", `Fire claims\n\nSkade på hus\n${LOSSES.join("\n")}`],
    ["with blank rows", CLEAN.replaceAll("\n", "\n\n,\n")],
    ["with row numbers under a blank header", '"","Skade på hus"\n"1",1234.5\n"2",20\n"3",1234567.25'],
    ["with the header in another case and spacing", CLEAN.replace("Skade på hus", " SKADE  PÅ HUS ")],
    [
      "with delimiters and line ends in quotes",
      'Note,Skade på hus\n"a; b,\nc",1234.5\n"5"" pipe",20\nd;e,1234567.25',
    ],
  ])("%s", (_, content) => {
    expect(read(content)).toMatchObject({ values: LOSSES, warnings: [] });
    expect(read(content, { column: "Skade på hus" }).values).toEqual(LOSSES);
  });

  it("with no header, or with years for headers", () => {
    expect(read(LOSSES.join("\n")).values).toEqual(LOSSES);
    expect(read("1,7\n2,8", { column: "B" }).values).toEqual([7, 8]);
    expect(read("Id,2023,2024\na,1,7\nb,2,8", { column: "2024" }).values).toEqual([7, 8]);
  });

  it("across batches, with its rows still counted", () => {
    const values = Array.from({ length: 20_000 }, (_, index) => index + 0.5);
    const text = `Note,Loss\n${values.map((value) => `"two\nlines",${value}\r\n`).join("")}`;
    expect(read(text).values).toEqual(values);
    expect(() => read(`${text}x,open`)).toThrow("`open` in row 20002");
  });
});

describe("a mark that may separate decimals or thousands", () => {
  it.each([
    "Loss\n1,234\n12,500\n7",
    "Id;Loss\na;1,234\nb;12,500\nc;7",
    'Id,Loss\na,"1,234"\nb,"12,500"\nc,7',
  ])("needs `decimal` in %j", (text) => {
    expect(() => read(text)).toThrow(/`1,234` in row 2.*as 1234, or `decimal: ","` to read it as 1.234/);
    expect(read(text, { decimal: "," }).values).toEqual([1.234, 12.5, 7]);
    expect(read(text, { decimal: "." }).values).toEqual([1234, 12500, 7]);
  });

  it("is settled by any other value, and for points by commas between the cells", () => {
    expect(read("Loss\n1,234\n0,500").values).toEqual([1.234, 0.5]);
    expect(read("Loss\n1,234\n1,000,000").values).toEqual([1234, 1e6]);
    expect(read("Id,Loss\na,1.234").values).toEqual([1.234]);
    expect(() => read("Id;Loss\na;1.234")).toThrow("decimals or thousands");
    expect(() => read("Loss\n1.5", { decimal: "," })).toThrow("`1.5` in row 2");
  });
});

it.each([
  ["Id,Loss\na,1\n\nb,pending\nc,2", "`pending` in row 4 of column `Loss`, which is not a number"],
  ["Id,Loss\na,1\nb,5%", "`5%` in row 3"],
  ["Id,Loss\na,1\nb,1e999", "`1e999` in row 3"],
  ["Id,Loss\na,1\nb,12 34", "`12 34` in row 3"],
  ["Id;Loss\na;1.5\nb;2,5", /mixes decimal points and commas.*row 2.*row 3/],
  ["Id,Loss\na,$1\nb,€2", "mixes currencies"],
  ["Id,Loss\na,1\nb,1,234.50", "3 cells in row 3, but 2 in its header"],
  ['Id,Loss\na,1\n"b,2\nc,3', "quotation mark in row 3"],
  ["Paid,Reserve\n1,2", "several columns of numbers: `Paid` and `Reserve`"],
  ["Loss\n", "no numbers in column `Loss`"],
  ["", "is empty"],
  [Buffer.from([1, 0, 0, 2, 0, 0, 7, 9]), "neither text nor"],
])("%j is refused", (content, message) => {
  expect(() => read(content)).toThrow(message);
});

it("a missing or repeated column is told with those that exist", () => {
  expect(() => read(CLEAN, { column: "Loss" })).toThrow("Its columns are `Date` and `Skade på hus`.");
  expect(() => read("Loss,Loss\n1,2", { column: "Loss" })).toThrow("`A` and `B`");
});

it("a file over 100 MB is past a limit", () => {
  const huge = new DataFile(new Uint8Array(100 * 2 ** 20 + 1));
  expect(() => finish(huge.column())).toThrow(expect.objectContaining({ code: "limit" }));
});

it.each([
  ["Id,Loss\na,5\nb,\nc,7\nd", [5, 7], /2 empty cells in column `Loss`, in rows 3 and 5/],
  ["Loss\n5\n\n7\n\n", [5, 7], /an empty cell in column `Loss`, in row 3/],
  ["Id,Loss\na,5\nb,7\nTotal,12", [5, 7], /total in row 4, which is left out/],
  ["Id,Loss\nTotal,12\na,5\nb,7", [5, 7], /total in row 2, which is left out/],
  ["Id,Loss\na,5\nb,7\n,12", [5, 7], /total in row 4, which is left out/],
  ["Id,Loss\na,5\nb,7\nTotal,12\nAverage,6", [5, 7], /rows 4 and 5, which are left out/],
  ["Id,Loss\na,5\nb,7\nTotal May,12\nc,1\nSubtotal,1\nGrand total,13", [5, 7, 1], /rows 4, 6 and 7/],
  ["Kind,Loss\nTotal,5\nPartial,7\nTotal,9", [5, 7, 9], /rows 2 and 4.*counted/],
  ["Loss\n1\n2\n4\n7", [1, 2, 4, 7], /row 5.*counted/],
  [`Loss\n${"2\n".repeat(10)}20`, Array(10).fill(2), /total in row 12, which is left out/],
  ["Id,Loss\na,open\nb,3", [3], /`open` in row 2 as its header/],
  ["1\n2\nopen\n3\n4", [3, 4], /above it, in rows 1 and 2, is left out/],
])("what is skipped or in doubt in %j is told", (text, values, warning) => {
  expect(read(text)).toMatchObject({ values, warnings: [expect.stringMatching(warning)] });
});

it.each(["-5", "(5.00)", "5-", "5.00-", "−5", "-$5", "$-5", "($5)", "$ (5)"])("%s is negative", (cell) => {
  expect(read(`Id,Loss\na,1\nb,${cell}`)).toMatchObject({
    values: [1, -5],
    summary: { sum: -4, largest: 1 },
  });
});

it("brackets around a currency make nothing negative, and -0 is 0", () => {
  expect(read("Id,Loss\na,(EUR) 5\nb,7 (EUR)\nc,-0").values).toEqual([5, 7, 0]);
});

it("totals are found among recoveries, and a reversed claim is none", () => {
  const rows = "a,120.5\nb,-300.25\nFire Total,-179.75\nc,80.1\nd,-20\nTheft Total,60.1\nGrand Total,-119.65";
  expect(read(`Id,Loss\n${rows}`).values).toEqual([120.5, -300.25, 80.1, -20]);
  const reversed = [512.34, -512.34, 512.34, 512.34];
  expect(read(`Loss\n${reversed.join("\n")}`).values).toEqual(reversed);
});

it("a total loss is a claim", () => {
  expect(read("Kind,Loss\nFire,5\nTotal loss,5\nFire,3")).toMatchObject({ values: [5, 5, 3], warnings: [] });
});

it("a column is one frozen array however it is asked for, and the columns can be listed", () => {
  const file = open(CLEAN);
  const { values } = finish(file.column());
  expect(Object.isFrozen(values)).toBe(true);
  expect(finish(file.column({ column: "skade på hus" })).values).toBe(values);
  expect(finish(file.sheets())).toEqual([]);
  expect(finish(file.columns())).toEqual([
    { name: "Date", index: 0, isNumeric: false },
    { name: "Skade på hus", index: 1, isNumeric: true },
  ]);
});
