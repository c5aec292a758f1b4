import { expect, test } from "vitest";
import { lattice } from "../support/methods";
import { expectCovers } from "../support/models";
import { discrete, model, RUIN } from "../support/specs";

// All coarse grids agree on a value that is 2.9e-7 too low. The truth is from following each possible total in turn.
test("the lattice allows for the ripples that three sizes with no common unit leave among many claims", () => {
  const claims = discrete([0.43510819665859835, 1.0347011340012313, 2.6337574937538046], [0.5, 0.3, 0.2]);
  const book = model(9.008594604199484, 0, 63, claims, {
    premium: { kind: "loading", x: 0.03503635275877842 },
  });
  const answer = lattice(book, 1, RUIN, { accuracy: 1e-5 });
  expect(answer.errorKind).toBe("estimate");
  expectCovers(answer, 0.3127807185543);
});
