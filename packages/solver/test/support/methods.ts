import { expect } from "vitest";
import { solve } from "../../src";
import { expectCovers, RUIN } from "./models";

const by =
  (kind) =>
  (riskModel, horizon, quantity = RUIN, more = {}) =>
    solve({ model: riskModel, horizon, quantity, method: { kind }, ...more });

export const [transform, lattice, closedForm, auto] = ["transform", "lattice", "closed_form", "auto"].map(by);

export function expectAgrees(answer, reference) {
  expect(reference.value).not.toBeNull();
  expectCovers(answer, reference.value, reference.error);
}
