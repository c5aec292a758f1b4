import { expect, test } from "vitest";
import { exponential, model } from "../support/specs";
import { solve } from "@ruin/solver";
import { stopLoss } from "./programme-specs";

// In closed form: after three quarters of the year, the funds are more than can be retained.
test("ruin under a stop loss that is watched all the time is simulated to four decimals", () => {
  const covered = model(6, 13, 10, exponential(1), { reinsurance: stopLoss(15, undefined, { cost: 1 }) });
  const answer = solve({ model: covered, horizon: 1, accuracy: 1e-4, quantity: { kind: "ruin" } }, 600);
  expect(answer.error).toBeLessThanOrEqual(1e-4);
  expect(Math.abs(answer.value - 0.085915295643)).toBeLessThanOrEqual(2.5e-4);
}, 600_000);
