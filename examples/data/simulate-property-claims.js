// Writes property-claims.csv, a simulated ledger: node examples/data/simulate-property-claims.js
import { writeFileSync } from "node:fs";
import { uniformFrom } from "./uniform.js";

const LOSSES = 700;
const [START, END] = [Date.UTC(2015, 0, 1), Date.UTC(2025, 0, 1)];
const YEAR = (END - START) / 10;
const INFLATION = 0.03;
/** The losses are lognormal at the prices of 2025. */
const FIRE = { name: "Fire", meanlog: 2.5, sdlog: 1.5 };
const WATER = { name: "Water", meanlog: 1.2, sdlog: 0.8 };

const uniform = uniformFrom(2015);
const oneOf = (choices) => choices[Math.floor(uniform() * choices.length)];
/** By the method of Box and Muller. */
const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());

const times = Array.from({ length: LOSSES }, () => START + uniform() * (END - START)).sort((a, b) => a - b);
const rows = times.flatMap((time) => {
  const [peril, deductible, limit] = [oneOf([FIRE, FIRE, WATER]), oneOf([1, 2.5]), oneOf([50, 100, 250])];
  const loss = Math.exp(peril.meanlog + peril.sdlog * normal()) / (1 + INFLATION) ** ((END - time) / YEAR);
  const paid = Math.min(loss - deductible, limit).toFixed(2);
  // A loss under its deductible is never reported.
  return paid > 0
    ? [[new Date(time).toISOString().slice(0, 10), peril.name, paid, deductible, limit].join()]
    : [];
});
const title = "Simulated property claims in thousands (not real claims)";
const lines = [title, "Date,Peril,Paid,Deductible,Limit", ...rows, ""];
writeFileSync(new URL("property-claims.csv", import.meta.url), lines.join("\n"));
