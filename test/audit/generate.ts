// The audit's models. A seed always gives the same one, and its range says of which family.
import { checkProblem } from "@ruin/solver";
import { drawLargeBook, drawMixedBook } from "./books";
import { COMPANIES, drawCompany } from "./companies";
import { drawProgramme, PROGRAMMES } from "./programmes";
import { drawSmallModel } from "./small-models";

/** Of every five small models, in turn. */
const SMALL = ["general", "general", "general", "many dependent claims", "sudden changes"];

const SEEDS_IN_A_RANGE = 100_000;

/** `share` is of the single books of a whole audit, and the companies and programmes come on top. The dearer a model, the fewer there are. */
export const RANGES = [
  { name: "small", share: 0.7, draw: (seed, own) => drawSmallModel(seed, SMALL[own % SMALL.length]) },
  { name: "tens", share: 0.12, draw: (seed) => drawMixedBook(seed, 10, 80) },
  { name: "hundreds", share: 0.12, draw: (seed) => drawMixedBook(seed, 40, 320) },
  { name: "large", share: 0.06, draw: drawLargeBook },
  { name: COMPANIES, share: 0.15, draw: drawCompany },
  { name: PROGRAMMES, share: 0.1, draw: drawProgramme },
];

export function seedsOf(range, count) {
  return Array.from({ length: count }, (_, i) => RANGES.indexOf(range) * SEEDS_IN_A_RANGE + i);
}

/** A problem that passes its checks, what it is made of, and for a small one, the same in other units of money and time. */
export function generate(seed) {
  const { draw } = RANGES[Math.floor(seed / SEEDS_IN_A_RANGE)];
  for (let attempt = 0; ; attempt++) {
    const drawn = draw(1000 * seed + attempt, seed);
    if (checkProblem(drawn.problem, [{ kind: "ruin" }]).every(({ severity }) => severity !== "error"))
      return drawn;
  }
}
