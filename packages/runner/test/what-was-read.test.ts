import { expect, it } from "vitest";
import { describeData } from "../src/output/labels";

const read = { file: "c.csv", column: "X", count: 1200, sum: 0, largest: 0 };

it("dates are told by their first and last day, and labels by how many are distinct", () => {
  expect(describeData({ ...read, content: "dates", first: "2020-01-05", last: "2024-12-30" })).toBe(
    "Read 1,200 dates from column `X` of `c.csv`: 2020-01-05 to 2024-12-30.",
  );
  expect(describeData({ ...read, content: "labels", distinct: 3 })).toBe(
    "Read 1,200 labels from column `X` of `c.csv`: 3 distinct.",
  );
});
