// Prints B, the milliseconds of the plain simulation in assembly/baseline.ts.
import { join } from "node:path";
import { ROOT } from "../scripts/commands.js";
import { compileAssembly } from "../scripts/compile-kernels.js";
import { FIGURE_5B, PATHS, requireNear } from "./questions.js";
import { timeWarm } from "./timing.js";

const SAMPLE = 1e6;

const binary = await compileAssembly(join(ROOT, "bench", "assembly"), "baseline.ts");
const { instance } = await WebAssembly.instantiate(binary);
const ms = await timeWarm(
  () => instance.exports.simulatePlainly(SAMPLE),
  (share) => requireNear(share, FIGURE_5B, 0.002),
);
console.log((ms * PATHS) / SAMPLE);
