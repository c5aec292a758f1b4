// Whole runs of `ruin run` on claims files, on all cores: the range from the data, and a file of a million rows.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ROOT } from "../scripts/commands.js";
import { timeRun } from "./command-line.js";

const FIRE = JSON.stringify(join(ROOT, "examples", "data", "fire-losses.csv"));

const model = (lets, claims, settings = "") => `${lets}
model M { capital = 0  premium = loading(10%)  arrivals = poisson(rate: count(losses) / 11)  claims = ${claims} }
scenario S for M { horizon = 1  ${settings}  report required_capital(target: 0.5%) }`;

const range = (claims) => model(`let losses = data(${FIRE}, column: "Loss")`, claims, "data_interval = 90%");

const PREPARED = `let paid = data("million.csv", column: "Paid") * 1.03 ^ (2021 - dates("million.csv", column: "Date"))
let losses = where(paid, labels("million.csv", column: "Peril") == "fire" and paid > 0)`;

const RUNS = {
  "A capital and its range from 2,167 losses, `empirical`": range("empirical(losses)"),
  "The same with `fit(gpd, …)`": range("fit(gpd, data: losses, above: 1)"),
  "A capital from a million rows, indexed by date, filtered by peril and fitted": model(
    PREPARED,
    "fit(lognormal, data: losses)",
  ),
};

function millionRows() {
  const rows = Array.from({ length: 1e6 }, (_, row) => {
    const date = new Date(Date.UTC(2010, 0, 1 + Math.floor((row * 4017) / 1e6))).toISOString().slice(0, 10);
    const share = ((row + 0.5) * 0.6180339887) % 1;
    return `${date},${row % 3 ? "Fire" : "Storm"},${(1000 * (share / (1 - share)) ** 0.4).toFixed(2)}`;
  });
  return `Date,Peril,Paid\n${rows.join("\n")}\n`;
}

const folder = mkdtempSync(join(tmpdir(), "ruin-bench-"));
writeFileSync(join(folder, "million.csv"), millionRows());
console.log("| Work | Time | Peak memory |\n| --- | --- | --- |");
for (const [name, text] of Object.entries(RUNS)) {
  const { ms, megabytes } = timeRun(folder, text, 3);
  console.log(`| ${name} | ${(ms / 1000).toFixed(1)} s | ${Math.round(megabytes)} MB |`);
}
rmSync(folder, { recursive: true });
