import { describe, expect, it } from "vitest";
import { read, TWELVE } from "./support";

const sum = (values) => Math.round(100 * values.reduce((total, value) => total + value, 0)) / 100;
const table = (rows, header = "Claim,Paid") => [header, ...rows.flat(Infinity)].join("\n");
const readPaid = (rows, header?) => read(table(rows, header), { column: "Paid" });
const numbered = (values) => values.map((value, at) => `C${at},${value}`);

/** The minimal standard generator of Park and Miller. */
function randomFrom(seed) {
  return () => (seed = (seed * 48271) % 2147483647) / 2147483647;
}

describe.each([
  ["amounts in cents", [TWELVE.slice(0, 4), TWELVE.slice(4, 5), TWELVE.slice(5, 8), TWELVE.slice(8)], true],
  ["small whole numbers", [[1, 2, 3, 1], [4], [2, 2, 5], [3, 1, 4, 2]], false],
])("totals of %s", (_, groups, isBeyondChance) => {
  const all = groups.flat();
  const lines = ["Palo", "Auto", "Meri", "Vastuu"];
  const named = (values, at) => values.map((value) => `${lines[at]},${value}`);
  const below = (claims, label) =>
    groups.map((group, at) => [claims(group, at), `${label(lines[at])},${sum(group)}`]);
  const above = (claims, label) => below(claims, label).map((group) => group.toReversed());
  const halves = (rows) => [
    rows.slice(0, 2),
    `Kevät,${sum(groups.slice(0, 2).flat())}`,
    rows.slice(2),
    `Syksy,${sum(groups.slice(2).flat())}`,
  ];
  const grand = `Kaikki,${sum(all)}`;

  it.each([
    ["after their group's name", below(named, (line) => `${line} 集計`)],
    ["after their group's name, with a grand total", [below(named, (line) => `${line} Tulos`), grand]],
    ["before their group's name", below(named, (line) => `Součet ${line}`)],
    ["without a label", below(numbered, () => "")],
    ["in an unknown word, with a grand total", [below(numbered, () => "Välisumma"), grand]],
    ["under a grand total", [grand, below(numbered, () => "Välisumma")]],
    ["above their groups", [above(numbered, (line) => line), grand]],
    ["above their groups, under a grand total", [grand, above(numbered, (line) => line)]],
    ["on three levels", [halves(below(numbered, (line) => line)), grand]],
    ["between blank rows", below(numbered, () => "\nVälisumma").map((group) => [group, ""])],
    [
      "with a count and a mean",
      [numbered(all), "", grand, "Rivejä,12", `Keskiarvo,${(sum(all) / 12).toFixed(2)}`],
    ],
  ])("are found %s", (_, rows) => {
    expect(readPaid(rows)).toMatchObject({ values: all, warnings: [expect.stringContaining("left out")] });
  });

  if (!isBeyondChance) return;
  it.each([
    ["below", below(named, () => "Muu")],
    ["below, on three levels", [halves(below(named, () => "Muu")), grand]],
    ["above", [above(named, () => "Muu"), grand]],
    ["at the end", [groups.map(named), grand]],
    ["at the top", [grand, groups.map(named)]],
  ])("are found by arithmetic alone %s", (_, rows) => {
    expect(readPaid(rows)).toMatchObject({ values: all, warnings: [expect.stringContaining("left out")] });
  });
});

it("a subtotal is found although its group has another name", () => {
  const rows = [
    "Blaze,1200.5",
    "Blaze,830.25",
    "Fire Tulos,2030.75",
    "Auto,9100",
    "Auto,275.1",
    "Auto Tulos,9375.1",
    "Sea,780",
    "Sea,945.3",
    "Sea Tulos,1725.3",
  ];
  expect(readPaid(rows).values).toEqual([1200.5, 830.25, 9100, 275.1, 780, 945.3]);
});

it("a row that looks like the subtotals but does not add up is told", () => {
  const rows = [
    "Fire,830.25",
    "Fire,420.75",
    "Fire Tulos,2451.5",
    "Auto,9100",
    "Auto,275.1",
    "Auto Tulos,9375.1",
  ];
  expect(readPaid(rows).warnings).toContainEqual(expect.stringContaining("looks like a total in row 4"));
});

it("a footer that is no statistic is counted, with a warning", () => {
  expect(readPaid([numbered(TWELVE), "Version,9"]).warnings).toEqual([
    expect.stringMatching(/row 14.*counted/),
  ]);
});

it("subtotals of small amounts are found among claims that have a remark or none", () => {
  const random = randomFrom(2);
  const upTo = (most) => 1 + Math.floor(random() * most);
  for (let book = 0; book < 100; book++) {
    const groups = Array.from({ length: 1 + upTo(5) }, () =>
      Array.from({ length: 1 + upTo(5) }, () => upTo(9)),
    );
    const claims = (at, name) =>
      groups[at].map((value, row) => `${name(row)},${upTo(3) === 1 ? "late" : ""},${value}`);
    const below = groups.map((group, at) => [claims(at, () => "Palo"), `Palo Tulos,,${sum(group)}`]);
    const above = groups.map((group, at) => [`Palo,,${sum(group)}`, claims(at, (row) => `C${at}-${row}`)]);
    for (const rows of [below, above])
      expect(readPaid(rows, "Claim,Note,Paid").values).toEqual(groups.flat());
  }
});

it("a total of amounts that were then rounded is found", () => {
  expect(readPaid([numbered([12, 8, 150, 33]), "Total,204"]).values).toEqual([12, 8, 150, 33]);
});

describe("claims stay claims", () => {
  it.each([
    ["1, 2 and 3 over again", [1, 2, 3, 1, 2, 3, 1, 2, 3]],
    ["doubling", [100, 100, 200, 400, 800, 1600]],
    ["at one tariff and twice that", [1250.55, 1250.55, 2501.1, 1250.55, 1250.55, 2501.1]],
    ["in pairs", [1200.5, 1200.5, 830.25, 830.25, 275.1, 275.1]],
    ["where one is the sum of those before", [1200.5, 830.25, 275.1, 2305.85, 420.75]],
    ["where the last is their count", [7, 9, 2, 8, 4]],
  ])("%s", (_, values) => {
    expect(readPaid(numbered(values)).values).toEqual(values);
    expect(readPaid(values, "Paid").values).toEqual(values);
  });

  it("with a warning where they add up like totals", () => {
    expect(readPaid([1, 2, 3, 4, 5, 9], "Paid")).toMatchObject({
      values: [1, 2, 3, 4, 5, 9],
      warnings: [expect.stringMatching(/sum of other rows in rows 4 and 7.*counted/)],
    });
  });

  it.each([
    ["Claim,Type,Paid", ["C1,Partial,100", "C2,Partial,200", "C3,Total,300"]],
    ["Type,Paid", ["Partial,500", "Total,500", "Partial,300"]],
    ["Type,Paid", ["Partial,100", "Partial,200", "Total,300", "Total,900", "Partial,50", "Total,700"]],
    ["Type,Paid", ["Partial,900", "Partial,800", "Partial,700", "Total,1000"]],
    ["Name,Paid", ["Ann,900", "Bob,800", "Cy,700", "Max,750"]],
    ["Claim,Date,Paid", ["C1,2024-01-01,1", "C2,2024-01-02,2", "C3,,3", "C4,2024-01-04,7"]],
    ["Line,Date,Paid", ["Fire,2024-01-01,1", "Fire,2024-01-02,5", "Fire,2024-01-04,2", "Auto,,1", "Auto,,5"]],
    ["Claim,Note,Paid", ["a,,100", "b,late,200", "c,,300"]],
  ])("under %s, whatever their label: %j", (header, rows) => {
    expect(readPaid(rows, header).values).toEqual(rows.map((row) => Number(row.split(",").at(-1))));
  });

  it("in random books of small or round amounts", () => {
    const random = randomFrom(1);
    const pick = (items) => items[Math.floor(random() * items.length)];
    const tariffs = [
      [1, 2, 3],
      [1, 2, 3, 4, 5, 6, 7, 8, 9],
      [0, 500, 1000, 1500, 2500],
      [99.95, 199.9, 299.85],
    ];
    for (let book = 0; book < 400; book++) {
      const tariff = pick(tariffs);
      const values = Array.from({ length: 3 + random() * 25 }, () => pick(tariff));
      const rows = values.map((value, at) => `C${at},${pick(["Partial", "Partial", "Total", ""])},${value}`);
      expect(readPaid(rows, "Claim,Type,Paid").values).toEqual(values);
      expect(readPaid(values, "Paid").values).toEqual(values);
    }
  });
});

it.each([
  [[numbered(TWELVE), "Total,40000"], "row 14"],
  [["a,5", "b,7", "Total,99", "Average,6"], "row 4"],
  [
    [
      "Fire,NA",
      "Fire,830.25",
      "Fire,420.75",
      "Fire Total,2451.5",
      "Auto,9100",
      "Auto,275.1",
      "Auto Total,9375.1",
    ],
    "row 5",
  ],
])("a total that does not add up can be read in two ways", (rows, row) => {
  expect(() => readPaid(rows)).toThrow(`two ways: what it has in ${row} looks like a total`);
});
