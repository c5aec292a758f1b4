// Evaluates the points of a scenario again, on resamples of the data files.
import { DEFAULT_SEED, type Quantity } from "@ruin/solver";
import { areKnown, problemOf, readSettings } from "./checks/readings";
import type { Context } from "./evaluation/bindings";
import { Environment } from "./evaluation/environment";
import { askQuestions } from "./evaluation/questions";
import { Resample } from "./evaluation/resample";
import { Runaway } from "./evaluation/runaway";
import { dataOf } from "./evaluation/value";
import { isError, type Fault } from "./fault";
import type { Scenario } from "./generated/ast";
import type { PlannedPoint } from "./plan";

type Resampled = NonNullable<PlannedPoint["resampled"]>;

export class Resampling {
  /** The points share its columns, and so their sorting, their fits and their batches. */
  private latest?: Resample;

  constructor(private readonly scenario: Scenario) {}

  /** For the point at which the environment now stands. */
  of({ context, indexes }: Environment, seed: number = DEFAULT_SEED): Resampled {
    return (index) => {
      if (this.latest?.index !== index || this.latest.seed !== seed) this.latest = new Resample(seed, index);
      try {
        return this.evaluate({ ...context, resample: this.latest }, indexes);
      } catch (error) {
        if (!(error instanceof Runaway)) throw error;
        return error.fault.message;
      }
    };
  }

  private evaluate(context: Context, indexes: readonly number[]): ReturnType<Resampled> {
    const faults: Fault[] = [];
    const environment = new Environment(context, "scenario", (fault) => faults.push(fault));
    environment.moveTo(indexes);
    const [readings, questions] = [readSettings(environment), askQuestions(this.scenario, environment)];
    if (!questions.isWhole || !areKnown(readings) || faults.some(isError))
      return (
        faults.find(isError)?.message ?? "The model needs a data file that the real data do not lead to."
      );
    const quantities = questions.quantities.map(({ value }) => dataOf(value) as Quantity);
    return { problem: problemOf(readings), quantities };
  }
}
