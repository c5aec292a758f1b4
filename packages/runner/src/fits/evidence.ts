// The evidence on a sample, from the pool's threads. It is kept from run to run, since most sliders leave the data alone.
import {
  evidenceTasks,
  lossPlotsTask,
  type FamilyEvidence,
  type Losses,
  type LossPlots,
  type Steps,
  type Task,
} from "@ruin/solver";
import { runSteps } from "../answer-questions";
import type { Workplace } from "../curves";
import { sampleKey } from "./sample-key";
import type { AnyFit } from "./subjects";

/** The results of some 25 samples, at about 20 kB each. The oldest go first. */
const MOST_KEPT = 500;

const kept = new Map<string, unknown>();

/** A task, and its result once that is known. */
export class Inquiry<Result> {
  result?: Result;
  /** Why there will be no result in this run. */
  failure?: string;

  constructor(
    private readonly key: string,
    private readonly task: Task,
  ) {
    this.result = kept.get(key) as Result | undefined;
  }

  get isOpen(): boolean {
    return this.result === undefined && this.failure === undefined;
  }

  async settle(deadline: number, workplace: Workplace): Promise<void> {
    if (!this.isOpen) return;
    try {
      const seconds = (deadline - Date.now()) / 1000;
      if (!kept.has(this.key) && seconds <= 0) throw new Error("it took too long.");
      this.result = (kept.get(this.key) ?? (await runSteps(only(this.task), seconds, workplace))) as Result;
      kept.set(this.key, this.result);
      if (kept.size > MOST_KEPT) kept.delete([...kept.keys()][0]);
    } catch (error) {
      this.failure = (error as Error).message;
    }
  }
}

function* only(task: Task): Steps<unknown> {
  return (yield { tasks: [task] })[0];
}

/** By family. The fit's own is first, so that it is the last to run out of time. */
export function familyInquiries(fit: AnyFit): Map<string, Inquiry<FamilyEvidence>> {
  const [key, tasks] = [sampleKey(fit), [...evidenceTasks(fit)]];
  tasks.sort(([a], [b]) => Number(b === fit.family) - Number(a === fit.family));
  return new Map(tasks.map(([family, task]) => [family, new Inquiry(`${family} ${key}`, task)]));
}

export function plotsInquiry(losses: Losses): Inquiry<LossPlots | null> {
  return new Inquiry(`plots ${sampleKey(losses)}`, lossPlotsTask(losses));
}
