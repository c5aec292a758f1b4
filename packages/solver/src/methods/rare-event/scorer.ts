import { PathEvaluator } from "../../engines/paths";
import type { Random } from "../../numerics/random";
import type { Cell } from "../../process/ruin-problem";
import { WeightAtRuin } from "./at-ruin";
import type { Chain } from "./chain";
import { TiltedGenerator, type Mixture } from "./generator";
import { LargestClaim } from "./largest-claim";
import { Scores, type Estimator } from "./scores";

export type Technique = "tilting" | "conditioning";

/** How paths are drawn, and how they are scored. */
export interface Sampler {
  readonly technique: Technique;
  readonly mixture: Mixture;
}

/** Joins tilted paths and an estimator by the path engine. The cells descend in capital. */
export class Scorer {
  readonly evaluator: PathEvaluator;
  private readonly scores: Scores;
  private readonly estimator: Estimator;

  constructor(chain: Chain, { technique, mixture }: Sampler, cells: readonly Cell[], random: Random) {
    // Any claim this large ruins, so a larger one would only cost the total its digits.
    const cap = 2 * (cells[0].capital + chain.income.at(chain.horizon)) || 1;
    const generator = new TiltedGenerator(chain, mixture, random, cap);
    this.scores = new Scores(cells.length, mixture.tilts.length);
    this.estimator = new (technique === "tilting" ? WeightAtRuin : LargestClaim)(
      generator,
      cells,
      this.scores,
    );
    this.evaluator = new PathEvaluator(chain, generator, this.estimator);
  }

  /** The scores of one more path, which hold until the next call. No deadline cuts it short: it would have no weight. */
  nextPath(): Scores {
    this.scores.clear();
    this.evaluator.follow(1);
    this.estimator.onEnd?.();
    return this.scores;
  }
}
