// Evaluates the points of a scenario again, on resamples of the data files.
import { DEFAULT_SEED } from "@ruin/solver";
import { areKnown, problemOf, readSettings } from "./checks/readings";
import type { Context } from "./evaluation/bindings";
import { Environment } from "./evaluation/environment";
import { Periods } from "./evaluation/periods";
import { Resample } from "./evaluation/resample";
import { Runaway } from "./evaluation/runaway";
import { isError, type Fault } from "./fault";
import type { PlannedPoint } from "./plan";

type Resampled = NonNullable<PlannedPoint["resampled"]>;

export class Resampling {
  /** The points share its columns, and so their sorting, their fits and their batches. */
  private latest?: Resample;

  /** For the point at which the environment now stands. */
  of({ context, indexes }: Environment, seed: number = DEFAULT_SEED): Resampled {
    let real: Periods | undefined;
    return (index) => {
      if (!real) evaluate({ ...context, periods: (real = new Periods()) }, indexes);
      if (this.latest?.index !== index || this.latest.seed !== seed) this.latest = new Resample(seed, index);
      return evaluate({ ...context, resample: this.latest, periods: new Periods(real) }, indexes);
    };
  }
}

function evaluate(context: Context, indexes: readonly number[]): ReturnType<Resampled> {
  const faults: Fault[] = [];
  const environment = new Environment(context, "scenario", (fault) => faults.push(fault));
  environment.moveTo(indexes);
  try {
    const readings = readSettings(environment);
    if (areKnown(readings) && !faults.some(isError)) return problemOf(readings).model;
    return faults.find(isError)?.message ?? "The model needs data that the real data do not lead to.";
  } catch (error) {
    if (!(error instanceof Runaway)) throw error;
    return error.fault.message;
  }
}
