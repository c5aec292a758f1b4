import { expect, test } from "vitest";
import { BOOKS } from "./ranges/books";
import { trialsOf } from "./ranges/coverage";

const seeds = (count) => Array.from({ length: count }, (_, index) => index + 1);

test("the range of a fitted heavy tail holds the true capital about nine times in ten", async () => {
  const book = BOOKS.find(({ read }) => read.startsWith("fit(pareto"));
  const trials = await trialsOf(book, seeds(30));
  // A true 90% gives fewer once in 130 sets of files.
  expect(trials.filter(({ isCovered }) => isCovered).length).toBeGreaterThanOrEqual(23);
  expect(trials.filter(({ isOpen, isDoubted }) => isOpen || isDoubted)).toEqual([]);
});

test("that of the same tail as observed says that it is too narrow", async () => {
  const trials = await trialsOf(BOOKS.at(-1), seeds(4));
  expect(trials.map(({ isDoubted }) => isDoubted)).toEqual([true, true, true, true]);
});
