// Writes fire-losses.csv, a simulated book of fire claims: node examples/data/simulate-fire-losses.js
import { writeFileSync } from "node:fs";
import { uniformFrom } from "./uniform.js";

const SEED = 2014;
const CLAIMS = 2167;
const [START, END] = [Date.UTC(2014, 0, 1), Date.UTC(2025, 0, 1)];
/** Losses are recorded from 1 upward, and their excess over 1 is generalised Pareto. */
const [THRESHOLD, SHAPE, SCALE] = [1, 0.6, 0.95];

const uniform = uniformFrom(SEED);

// Given their number, the times of a Poisson process are uniform.
const times = Array.from({ length: CLAIMS }, () => START + uniform() * (END - START)).sort((a, b) => a - b);
const rows = times.map((time) => {
  const loss = THRESHOLD + (SCALE * (uniform() ** -SHAPE - 1)) / SHAPE;
  return `${new Date(time).toISOString().slice(0, 10)},${loss.toFixed(6)}`;
});
const title = "Simulated fire losses in millions (not real claims)";
writeFileSync(new URL("fire-losses.csv", import.meta.url), [title, "Date,Loss", ...rows, ""].join("\n"));
