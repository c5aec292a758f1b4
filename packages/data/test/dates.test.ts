import { describe, expect, it } from "vitest";
import { finish, isoDay } from "../src";
import { open, TWELVE, workbook } from "./support";

const dates = (content, request = {}) => finish(open(content).dates(request));
const labels = (content, request = {}) => finish(open(content).labels(request));
const beside = (cells) => `Date;Loss\n${cells.map((cell, at) => `${cell};${TWELVE[at % 12]}\n`).join("")}`;

/** By JavaScript's own calendar. */
function expected(moment: string) {
  const year = Number(moment.slice(0, 4));
  const [start, end] = [Date.UTC(year, 0), Date.UTC(year + 1, 0)];
  return expect.closeTo(year + (Date.parse(`${moment}Z`) - start) / (end - start), 10);
}

it("warns of years that run into the next, but not of true months", () => {
  expect(dates(beside(["2005/06", "2006/07", "2006/07"])).warnings.join()).toContain("run into the next");
  expect(dates(beside(["2005/06", "2006/07", "2006/08"])).warnings).toEqual([]);
});

it.each([
  ["follows a total", (sum) => `;${sum}\n;77.7\n`],
  ["is near the sum", (sum) => `;${(1.004 * sum).toFixed(1)}\n`],
])("a last row without a date that %s draws a warning", (_, footer) => {
  const sum = TWELVE.reduce((total, loss) => total + Number(loss), 0).toFixed(2);
  const text = beside(TWELVE.map((_, month) => `2020-${month + 1}-15`)) + footer(sum);
  expect(finish(open(text).column({ column: "Loss" })).warnings.join()).toContain("counted as a claim");
});

describe("a column of dates", () => {
  it.each([
    ["1980-04-10", "1999-12-31"],
    ["1980/4/10", "1999.12.31"],
    ["10/04/1980", "31/12/1999"],
    ["4/10/1980", "12/31/1999"],
    ["10.4.80", "31.12.99"],
    ["10. 4. 1980", "31. 12. 1999"],
    ["04-10-80", "12-31-99"],
    ["80-04-10", "99-12-31"],
    ["19800410", "19991231.0"],
    ["10041980", "31121999"],
    ["4101980", "12311999"],
    ["10 April 1980", "31st of December 1999"],
    ["Apr 10th, 1980", "Dec. 31, 1999"],
    ["10-Apr-80", "31DEC1999"],
    ["1980-Apr-10", "Friday, December 31, 1999"],
    ["10. Apr. 1980", "31. Dezember 1999"],
    ["10 avr. 1980", "31 décembre 1999"],
    ["10 de abril de 1980", "31 grudnia 1999"],
    ["1980年4月10日", "1999年12月31日"],
    ["1980-04-10", "31/12/1999 00:00"],
  ])("reads %s and %s", (...cells) => {
    expect(dates(beside(cells))).toMatchObject({
      values: [expected("1980-04-10"), expected("1999-12-31")],
      first: "1980-04-10",
      last: "1999-12-31",
      unit: "day",
      warnings: [],
    });
  });

  it.each([
    ["1980-04-25 13:30", "1980-04-25T13:30"],
    ["1980-04-25T13:30:15.250Z", "1980-04-25T13:30:15.250"],
    ["1980-01-01T00:30:00+02:00", "1980-01-01T00:30"],
    ["1980-12-31 23:30:00 -0500", "1980-12-31T23:30"],
    ["4/25/1980 1:30:00 PM", "1980-04-25T13:30"],
    ["4/25/80 12:05 am", "1980-04-25T00:05"],
    ["25.04.1980, 13:30 Uhr", "1980-04-25T13:30"],
    ["25APR1980:13:30:00", "1980-04-25T13:30"],
    ["Fri Apr 25 13:30:00 CEST 1980", "1980-04-25T13:30"],
    ["19800425T133000Z", "1980-04-25T13:30"],
    ["19800425133000", "1980-04-25T13:30"],
  ])("reads the time of %s by its own clock", (cell, moment) => {
    expect(dates(beside([cell])).values).toEqual([expected(moment)]);
  });

  it.each([
    ["1980", "1980-01-01", "year"],
    ["1980Q2", "1980-04-01", "quarter"],
    ...["1980-04", "04/1980", "04.1980", "198004", "Apr-80", "April 1980"].map((cell) => [
      cell,
      "1980-04-01",
      "month",
    ]),
  ])("takes %s for the start of its period", (cell, day, unit) => {
    expect(dates(beside([cell]))).toMatchObject({ values: [expected(day)], unit });
  });

  it("agrees with the calendar on every day of leap years, common years and centuries", () => {
    const days = [1900, 1999, 2000, 2024].flatMap((year) =>
      Array.from({ length: 366 }, (_, day) => new Date(Date.UTC(year, 0, day + 1)).toJSON().slice(0, 10)),
    );
    const { values } = dates(`Date\n${days.join("\n")}`);
    expect(values).toEqual(days.map(expected));
    expect(values.map(isoDay)).toEqual(days);
  });

  it.each([
    [["2023-02-28", "2023-02-29"], /`2023-02-29` in row 3.*no such date/],
    [["25/04/1980", "31/04/1980"], /row 3.*no such date/],
    [["19800410", "19801340"], /row 3.*no such date/],
    [["1980-04-10", "9999-12-31"], /row 3.*no such date/],
    [["1980-04-10", "1980-04-10 25:00"], /row 3.*no such date/],
    [["1980-04-10", "unknown"], /`unknown` in row 3 of column `Date`, which is not a date/],
    [["1980-04-10", "10-Apr"], /row 3.*not a date/],
    [["1980-04-10", "10 jui 1980"], /row 3.*not a date/],
    [["1980", "1200.5"], /row 3.*not a date/],
    [["01/02/1980", "25/04/1980", "04/26/1980"], /mixes orders.*`04\/26\/1980` in row 4.*month first.*row 3/],
  ])("refuses %j", (cells, message) => {
    expect(() => dates(beside(cells), { column: "Date" })).toThrow(message);
  });

  it("skips cells without a value, and says so", () => {
    const { rows, warnings } = dates(beside(["1980-04-10", "", "NA", "1981-04-10"]));
    expect([...rows]).toEqual([2, 5]);
    expect(warnings).toEqual([
      expect.stringMatching(/empty cell.*row 3/),
      expect.stringMatching(/`NA` in row 4/),
    ]);
  });

  it("must be named where there are several, and is one frozen array however it is asked for", () => {
    const file = open("Loss date,Reported,Paid\n1980-04-10,1980-05-01,5");
    expect(() => finish(file.dates())).toThrow("several columns of dates: `Loss date` and `Reported`");
    const { values } = finish(file.dates({ column: "reported" }));
    expect(Object.isFrozen(values)).toBe(true);
    expect(finish(file.dates({ column: "B" })).values).toBe(values);
  });
});

describe("the order of day, month and year", () => {
  it("is asked for where no date settles it", () => {
    const text = beside(["01/01/1980", "03/04/1980"]);
    expect(() => dates(text)).toThrow(
      /row 3.*`order: "dmy"` if it is 1980-04-03, or `order: "mdy"` if it is 1980-03-04/,
    );
    expect(dates(text, { order: "dmy" }).last).toBe("1980-04-03");
    expect(dates(text, { order: "mdy" }).last).toBe("1980-03-04");
    expect(dates(beside(["800403"]), { column: "Date", order: "ymd" }).last).toBe("1980-04-03");
  });

  it("is settled by the last of many dates", () => {
    const cells = [...Array(20_000).fill("03/04/1980"), "04/13/1980"];
    expect(dates(`Date\n${cells.join("\n")}`).first).toBe("1980-03-04");
  });

  it("is settled by days that fill the month, where the year could stand at either end", () => {
    expect(dates(beside(["02/03/19", "17/05/20", "30/11/21"])).last).toBe("2021-11-30");
    expect(dates(beside(["19-03-02", "20-05-17", "21-11-30"])).last).toBe("2021-11-30");
    expect(() => dates(beside(["14/03/19", "17/05/20"]))).toThrow(/"dmy".*"ymd"/);
  });

  it("is held against the dates", () => {
    expect(() => dates(beside(["25/04/1980"]), { order: "mdy" })).toThrow('not a date with `order: "mdy"`');
  });
});

// Microsoft gives 5 July 2011 as 40729 in the 1900 system, and as 39267 in that of 1904.
describe("Excel's serial numbers", () => {
  const sheet = (...cells) => ({
    Claims: [["Date", "Loss"], ...cells.map((cell, at) => [cell, TWELVE[at]])],
  });
  const shown = (serial) => ({ xml: `s="1"><v>${serial}</v>` });

  it("are read in the workbook's own system, with or without the format of a date", () => {
    const values = [expected("2011-07-05T18:00"), expected("2011-07-05")];
    expect(dates(workbook(sheet(shown(40729.75), 40729)))).toMatchObject({ values, warnings: [] });
    const mac = workbook(sheet(shown(39267.75), 39267), [], '<workbookPr date1904="1"/>');
    expect(dates(mac)).toMatchObject({ values, warnings: [] });
  });

  it("step over the leap day that 1900 did not have", () => {
    const days = ["1900-01-01", "1900-02-28", "1900-03-01"].map(expected);
    expect(dates(workbook(sheet(shown(1), shown(59), shown(61)))).values).toEqual(days);
    expect(dates(beside([1, 59, 61]), { column: "Date", order: "1900" }).values).toEqual(days);
    expect(() => dates(workbook(sheet(shown(60))), { column: "Date" })).toThrow(/`1900-02-29`.*no such date/);
  });

  it("in a text file are read with a warning, until `order` names their system", () => {
    expect(dates(beside(["40729,5"]))).toMatchObject({
      values: [expected("2011-07-05T12:00")],
      warnings: [expect.stringMatching(/2011-07-05.*"1904"/)],
    });
    expect(dates(beside([39267]), { order: "1904" })).toMatchObject({ last: "2011-07-05", warnings: [] });
  });
});

describe("dates and labels keep to the rows of the amounts", () => {
  it.each([
    ["a label where the date belongs", "Total,,2030.75", "Total,,15420.75"],
    ["the year in its label", "2020 Total,,2030.75", "2021 Total,,15420.75"],
    ["the peril in its label", ",Fire Total,2030.75", ",Theft Total,15420.75"],
    ["a year of its own", "2020,Total,2030.75", "2021,Total,15420.75"],
    ["no label", ",,2030.75", ",,15420.75"],
  ])("past a subtotal with %s", (_, first, second) => {
    const text = `Claims\n\nYear,Peril,Paid\n2020,Fire,1200.5\n2020,Fire,830.25\n${first}\n2021,Theft,15000\n2021,Theft,420.75\n${second}\n`;
    const rows = new Int32Array([4, 5, 7, 8]);
    expect(finish(open(text).column({ column: "Paid" })).rows).toEqual(rows);
    expect(dates(text)).toMatchObject({ values: [2020, 2020, 2021, 2021], rows, warnings: [] });
    expect(labels(text)).toMatchObject({ values: ["Fire", "Fire", "Theft", "Theft"], rows, warnings: [] });
  });

  it("where the amounts cannot be read, and past a note under the table", () => {
    expect(dates("Date,Paid\n2020-01-05,5\n2020-01-06,open\nTotal,5").warnings).toEqual([]);
    expect([
      ...dates("Date,Paid\n2020-01-05,5\n2020-01-06,7\n\nSource: ledger,", { column: "Date" }).rows,
    ]).toEqual([2, 3]);
  });

  it("in UTF-8 with a stray byte of another encoding", () => {
    const text = Buffer.concat([
      Buffer.from("Peril,Paid\nDégât,5\nVol "),
      Buffer.from([0xe9]),
      Buffer.from(",7"),
    ]);
    expect(labels(text).values[0]).toBe("Dégât");
  });

  it("with a total loss as a claim, and an empty cell as a label", () => {
    const text = Buffer.from("Art;Schaden\nTotal loss;5\n;7\n Brände ;3\nNA;9", "latin1");
    expect(labels(text)).toMatchObject({
      values: ["Total loss", "", "Brände", "NA"],
      summary: { column: "Art", count: 4 },
    });
  });
});
