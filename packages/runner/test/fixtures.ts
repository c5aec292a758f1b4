import { resolve } from "node:path";
import { compileFile, type PlannedPoint, type ScenarioPlan } from "@ruin/language";
import { runTask } from "@ruin/solver";
import { expect } from "vitest";
import type { Row, TaskRunner } from "../src";

export function row(changes: Partial<Row> = {}): Row {
  const answer = { value: 0.25, error: 0.01, errorKind: "estimate", converged: true, notes: [] } as const;
  return { model: "M", point: {}, quantity: "ruin", method: "lattice", ...answer, ...changes };
}

/** Over so long a horizon, ruin is exp(-capital (1 - 1/c)) / c. */
export function exponentialPoint(capital: number, c = 2, changes: Partial<PlannedPoint> = {}): PlannedPoint {
  const model = {
    capital,
    premium: { kind: "rate", c },
    arrivals: { kind: "poisson", rate: 1 },
    claims: { kind: "exponential", mean: 1 },
  } as const;
  const problem = { model, horizon: 400 };
  return {
    model: "M",
    point: { capital, c },
    problem,
    quantities: [{ kind: "ruin" }],
    checks: [],
    ...changes,
  };
}

export const ultimateRuin = (capital: number, c = 2) => Math.exp(-capital * (1 - 1 / c)) / c;

export function plan(points: PlannedPoint[], changes: Partial<ScenarioPlan> = {}): ScenarioPlan {
  const place = { file: "m.ruin", line: 1, column: 1 };
  return { ...place, name: "S", timeLimit: 60, sweeps: [], expectations: [], points, ...changes };
}

/** The first scenario of a source that has no error. */
export async function planOf(text: string) {
  const file = resolve("/models/company.ruin");
  const { diagnostics, scenarios } = await compileFile(file, { texts: new Map([[file, text]]) });
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  return scenarios[0];
}

/** Runs tasks on this thread, unless `interfere` returns what to do instead. */
export function localPool(interfere?: (call: number, signal: AbortSignal) => Promise<unknown> | undefined) {
  const pool = {
    jobs: 1,
    calls: 0,
    warmUp: async () => undefined,
    run: async (task, signal) => interfere?.(++pool.calls, signal) ?? runTask(task),
  } satisfies TaskRunner & { calls: number };
  return pool;
}

export function untilAborted(signal: AbortSignal) {
  return new Promise((_, reject) => signal.addEventListener("abort", () => reject(signal.reason)));
}
