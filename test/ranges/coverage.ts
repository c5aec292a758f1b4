// How often the range from a simulated claims file holds the truth.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { compileFile } from "@ruin/language";
import { runScenario } from "@ruin/runner";
import { Random, runTask } from "@ruin/solver";
import { YEARS } from "./books";

const pool = { jobs: 1, warmUp: async () => undefined, run: async (task) => runTask(task) };

async function firstRow(file, text) {
  const { scenarios, diagnostics } = await compileFile(file, { texts: new Map([[file, text]]) });
  if (scenarios.length === 0) throw new Error(diagnostics[0].message);
  return (await runScenario(scenarios[0], { pool })).rows[0];
}

function claimsOf({ rate, draw }, seed) {
  const generator = new Random(seed);
  const random = () => generator.uniform();
  const claims = [];
  for (let time = -Math.log(random()); time < rate * YEARS; time -= Math.log(random()))
    claims.push(draw(random));
  return claims;
}

/**
 * The premium is a loading on the file's own claims. A range of capitals holds the true required capital just when the
 * range of ruin at that capital holds the target, which is several times quicker to find.
 */
async function trial(book, seed, folder) {
  const claims = claimsOf(book, seed);
  writeFileSync(join(folder, `${seed}.csv`), ["Loss", ...claims].join("\n"));
  const premium = `premium = rate(${(1.2 * claims.reduce((sum, claim) => sum + claim, 0)) / YEARS})`;
  const cover = book.cover ? `reinsurance = ${book.cover}` : "";
  const file = join(folder, "book.ruin");
  const scenario = (body) => `scenario S for M { horizon = 1  time_limit = infinity  ${body} }`;
  const truth = await firstRow(
    file,
    `model M { capital = 0  ${premium}  arrivals = poisson(rate: ${book.rate})  claims = ${book.claims}  ${cover} }
     ${scenario("report required_capital(target: 0.5%)")}`,
  );
  const { interval, notes } = await firstRow(
    file,
    `let losses = data("${seed}.csv")
     model M { capital = ${truth.value}  ${premium}  ${cover}
       arrivals = poisson(rate: count(losses) / ${YEARS})  claims = ${book.read} }
     ${scenario(`data_interval = 90%  seed = ${seed}`)}`,
  );
  return {
    isCovered: (interval.low ?? 0) <= 0.005 && 0.005 <= (interval.high ?? 1),
    isOpen: interval.low === null || interval.high === null,
    isDoubted: notes.some((note) => note.includes("too narrow")),
  };
}

export async function trialsOf(book, seeds) {
  const folder = mkdtempSync(join(tmpdir(), "ruin-ranges-"));
  try {
    const trials = [];
    for (const seed of seeds) trials.push(await trial(book, seed, folder));
    return trials;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
