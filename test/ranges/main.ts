// `npm run audit:ranges -- [files for each book] [places of books]`: whether a 90% range holds the truth 90% of the time.
import { BOOKS, YEARS } from "./books";
import { trialsOf } from "./coverage";

const [LEAST, MOST] = [0.85, 0.95];

async function main([files = "200", ...places]) {
  const seeds = Array.from({ length: Number(files) }, (_, index) => index + 1);
  console.log(
    "| True claims | Claims in a file | Read as | Covered | With an open end | Said to be too narrow |",
  );
  console.log("| --- | --- | --- | --- | --- | --- |");
  for (const book of places.length > 0 ? places.map((place) => BOOKS[place]) : BOOKS) {
    const trials = await trialsOf(book, seeds);
    const [covered, open, doubted] = ["isCovered", "isOpen", "isDoubted"].map(
      (key) => trials.filter((trial) => trial[key]).length / trials.length,
    );
    const read = `\`${book.read}\`${book.cover ? ", under an excess of loss" : ""}`;
    const shares = [covered, open, doubted].map((share) => `${(100 * share).toFixed(1)}%`);
    console.log(`| ${[book.name, (book.rate * YEARS).toLocaleString("en"), read, ...shares].join(" | ")} |`);
    if (covered > MOST || (covered < LEAST && doubted < MOST)) process.exitCode = 1;
  }
}

void main(process.argv.slice(2));
