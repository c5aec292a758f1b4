import { describe, expect, it } from "vitest";
import { read } from "./support";

const PAID = [1200.5, 30, 15000];
const paid = (text) => read(text, { column: "Paid" });

describe("columns set apart by spaces", () => {
  it.each([
    ["by one space", "Claim Paid\nA 1200.5\nB 30\nC 15000"],
    [
      "aligned left",
      "Claim no   Line          Paid\nC 1        Motor fleet   1200.5\nC 2        Fire          30\nC 3        Fire          15000",
    ],
    [
      "aligned right, with one space at the widest",
      "Year     Paid\n2021  1200.50\n2022    30.00\n2023 15000.00",
    ],
    ["with commas for thousands", "Line       Paid\nFire   1,200.50\nAuto      30.00\nFire  15,000.00"],
    ["with decimal commas", "Line       Paid\nFire   1 200,50\nAuto      30,00\nFire  15 000,00"],
    ["with commas in names", "Name        Paid\nSmith, J  1200.5\nLee, K        30\nWu, X      15000"],
    [
      "with empty cells",
      "Claim  Fee    Paid  Reserve\nA        1  1200.5        7\nB               30        8\nC        3   15000",
    ],
    [
      "under a title and over a rule",
      "Fire claims 2024\n\nClaim    Paid\n-----  ------\nA      1200.5\nB          30\nC       15000",
    ],
    ["as R writes them", '"Line" "Paid"\n"1" "Motor fleet" 1200.5\n"2" "Fire" 30\n"3" "Fire" 15000'],
    ["as pandas prints them", "   Line     Paid\n0  Fire   1200.5\n1  Auto     30.0\n2  Fire  15000.0"],
    [
      "in an accounting format",
      "Claim   Paid\nA       $   1,200.50\nB       $      30.00\nC       $  15,000.00",
    ],
    ["only in the header", "Line Paid\nA\t1200.5\nB\t30\nC\t15000"],
    ["after tabs", "Line\tPaid\tFee\nFire\t1200.5\t1\nMotor fleet    30    2\nFire 15000 3"],
    ["before tabs", "Date        Paid\n2024-01-01  1200.5\n2024-01-02\t30\n2024-01-03\t15000"],
    ["mixed with tabs in a line", "Line\tPaid\tFee\nFire\t1200.5\t1\nAuto\t30\t2\nFire    15000\t3"],
    ["after tabs, with commas", "Line\tPaid\nFire\t1200,5\nAuto    30,0\nFire    15000,0"],
  ])("are read %s", (_, text) => expect(paid(text)).toMatchObject({ values: PAID, warnings: [] }));

  it("are read to the end, wherever the tabs stop", () => {
    const values = Array.from({ length: 9000 }, (_, at) => at + 0.25);
    const lines = values.map((value, at) => `01/03/1980${at < 8000 ? "\t" : "   "}${value}`);
    expect(read(lines.join("\n")).values).toEqual(values);
  });

  it("leave an empty cell empty", () => {
    expect(
      paid("Claim  Paid  Reserve\nA       100        7\nB                  8\nC       300        9"),
    ).toMatchObject({
      values: [100, 300],
      warnings: [expect.stringMatching(/empty cell.*row 3/)],
    });
  });

  it("are not seen in a lone column", () => {
    expect(read("Paid amount\n1 200,5\n30\n15 000").values).toEqual(PAID);
    expect(read("Paid amount\nEUR 1200.5\nEUR 30\nEUR 15000").values).toEqual(PAID);
    expect(() => read("Paid amount\n1.2 k\n3 m")).toThrow("`1.2 k` in row 2");
  });

  it("are not guessed where a comma would do too", () => {
    expect(() => read("Claim 1,200\nClaim 2,350")).toThrow("two ways");
    expect(read("3 Jan 2024,1200.5\n4 Jan 2024,30").values).toEqual([1200.5, 30]);
    expect(read("Claim no,Paid\nClaim 1,200\nClaim 2,350").values).toEqual([200, 350]);
  });
});

describe("rows of another length", () => {
  it.each([
    ["Claim,Paid,Reserve\nA,100,5\nB,7\nC,300,9", "2 cells in row 3"],
    ["Claim,Date,Paid\nA,2020-01-01,100\nB,200\nC,2020-01-03,300", "2 cells in row 3"],
    ["Claim,Line,Paid,Fee\nA,Fire,100,5\n200,7", "2 cells in row 3"],
    ["Claim,Paid,Note\nA,900\nB,1,200\nC,300", "`1,200` in row 3"],
    ["Claim,Paid,Note\nA,900,\nB,12,50,\nC,300,", "`12,50` in row 3"],
    ["Claim,Paid,Note\nA,2,050,\nB,1,200,", "`2,050` in row 2"],
    ["Claim,Fee,Paid,Note\nA,900,5,\nB,1,200,7,\nC,300,9,", "`1,200` in row 3"],
    ["Claim;Fee;Paid;Note\nA;900;5;\nB;1;200;7;\nC;300;9;", "5 cells in row 3"],
    ["Claim,Paid\nA,100\nB,200\nC,300\nD;400", "1 cell in row 5"],
    ["Date\tPaid\n2020-01-01\t100\n2020-01-02 Motor 200", "1 cell in row 3"],
    ["Line Paid\nFire 1\nMotor fleet 200\nFire 3\nFire 10\nFire 40\nFire 7", "1 cell in row 3"],
  ])("are refused in %j", (text, message) => expect(() => paid(text)).toThrow(message));

  it("are refused without a header too", () => {
    expect(() => read("A,900\nB,1,200\nC,300", { column: "B" })).toThrow("`1,200` in row 2");
  });

  it.each([
    "Claim,Paid,Note\nA,1200.5\nB,30,late\nC,15000",
    "Claim,Paid,Fee,Note\nA,1200.5,1\nB,30,2,late\nC,15000,3",
    "Claim,Paid\nA,1200.5,\nB,30,\nC,15000",
    "Claim,Paid,\nA,1200.5\nB,30\nC,15000",
    "Claim,Paid,Fee\nA,1200.5,1\nB,30,2\nC,15000,3\nTotal,16230.5",
    'Claim, Note, Paid\nA, "a, ""b""", 1200.5\n"B, ""x"", y", 5" pipe, 30\nC, "c" , 15000',
  ])("are read where the claim's place is clear in %j", (text) => expect(paid(text).values).toEqual(PAID));
});

it("placeholders are skipped with one warning that counts them", () => {
  expect(read("Claim,Paid\na,NA\nb,1\nc,n/a\nd,#N/A\ne, NULL\nf,-\ng,NA\nh,5")).toMatchObject({
    values: [1, 5],
    warnings: [
      expect.stringMatching(
        /6 cells .*`NA`, `n\/a`, `#N\/A`, `NULL` and `-` in rows 2, 4, 5, 6, 7 and 1 more/,
      ),
    ],
  });
  expect(read(`Claim,Paid\n${"a,NA\n".repeat(30)}b,7`).values).toEqual([7]);
  expect(() => read("Paid\nNA\nNA")).toThrow("no numbers");
});

it.each(["EUR", "€000", "'000", "$000s", "(in thousands)", "TEUR", "Mio. €", "tys. zł", "千円"])(
  "the unit %s under the header is told",
  (unit) => {
    for (const text of [
      `Claim;Paid\n;${unit}\nA;5\nB;7`,
      `Claim;Paid\nno.;${unit}\nA;5\nB;7`,
      `Paid\n${unit}\n5\n7`,
    ])
      expect(read(text)).toMatchObject({
        values: [5, 7],
        summary: { column: "Paid" },
        warnings: [expect.stringContaining(`\`${unit}\` in row 2`)],
      });
  },
);

it("a first claim is no row of units for the currency beside it", () => {
  expect(paid("Currency,Paid\nEUR,NA\nEUR,7").warnings).toEqual([expect.stringContaining("`NA` in row 2")]);
  expect(paid("Currency,Paid\nEUR,\nEUR,7").warnings).toEqual([expect.stringContaining("empty cell")]);
});

describe("claim numbers", () => {
  it.each([
    "ClaimID,Status\n17,open\n4,closed",
    "Loss no.,Status\n17,open\n4,closed",
    "Vahinko,Tila\n1,a\n2,b\n3,c\n4,d",
    "Vahinko,Tila\n500317,a\n500122,b\n500871,c\n500009,d",
    "Vahinko,Tila\n0017,a\n0942,b",
    "Vahinko,Korvaus\n17,1.2k\n942,3k",
    "Vahinko,Paid\n17,\n942,",
  ])("are not taken for amounts in %j, unless they are named", (text) => {
    expect(() => read(text)).toThrow("look like claim numbers");
    expect(read(text, { column: "A" }).values).toHaveLength(text.split("\n").length - 1);
  });

  it("are not seen in whole amounts, nor amounts in `R1`", () => {
    expect(read("Claim,Loss\na,1\nb,2\nc,3\nd,4\ne,5").values).toEqual([1, 2, 3, 4, 5]);
    expect(read("Vahinko,Korvaus\nR1,1200\nR2,30\nR3,15000\nR4,7").values).toEqual([1200, 30, 15000, 7]);
  });
});

it("years over the columns are a header", () => {
  expect(read("Line,2023,2024\na,1,7\nb,2,8", { column: "C" }).values).toEqual([7, 8]);
  expect(read("2000\n500\n1500").values).toEqual([2000, 500, 1500]);
});

it.each([
  ["Wyp\xb3ata", "Wypłata"],
  ["\xc8\xe1stka", "Částka"],
  ["Warto\x9c\xe6", "Wartość"],
  ["Bel\xf8b", "Beløb"],
  ["Co\xfbt apr\xe8s franchise", "Coût après franchise"],
  ["Paid \xa3", "Paid £"],
  ["Loss per m\xb3", "Loss per m³"],
])("the code page of %j is told from its spelling", (bytes, name) => {
  expect(read(Buffer.from(`Id;${bytes}\na;1,5`, "latin1")).summary.column).toBe(name);
});

it("the name of the column settles the code page", () => {
  const bytes = Buffer.from("Id;Kifizet\xf5\na;1,5", "latin1");
  for (const column of ["Kifizető", "Kifizetõ"]) expect(read(bytes, { column }).summary.column).toBe(column);
});
