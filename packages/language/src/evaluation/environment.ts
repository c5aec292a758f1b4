import type { AstNode } from "langium";
import { errorAt, type FaultSink } from "../fault";
import { isSweep, type Reference, type Sweep } from "../generated/ast";
import type { DataSummary } from "../plan";
import type { Namespace } from "../program/namespace";
import { nameOf } from "../syntax/place";
import { SETTINGS } from "../vocabulary";
import { counted, quote } from "../wording";
import { Bindings, type Binding, type Context } from "./bindings";
import { domainOf } from "./domain";
import { Evaluator, type Mode } from "./evaluator";
import { schedulePart } from "./schedule";
import { unknown, type Use } from "./value";

const NO_SWEEP = -1;

/** The values of names for one model in one scenario, at one sweep point at a time. */
export class Environment {
  readonly bindings: Bindings;
  readonly evaluator: Evaluator;
  readonly namespace: Namespace;
  /** The columns of data that any point so far has needed. */
  readonly columnsRead = new Map<readonly number[], DataSummary>();
  private indexes: readonly number[] = [];
  private readonly sizes = new Map<Sweep, number>();
  /** Each value with the position of the fastest sweep that it depends on. */
  private readonly known = new Map<Binding, { use: Use; level: number }>();
  private level = NO_SWEEP;
  private readonly inProgress: { binding: Binding; mention?: Reference }[] = [];

  constructor(
    context: Context,
    readonly mode: Mode,
    readonly report: FaultSink,
  ) {
    this.bindings = new Bindings(context);
    this.namespace = context.namespace;
    this.evaluator = new Evaluator(this);
  }

  /** Moves to a sweep point, and forgets only the values that depend on the move. */
  moveTo(indexes: readonly number[]): void {
    const slowestMoved = indexes.findIndex((index, level) => index !== (this.indexes[level] ?? 0));
    this.indexes = indexes;
    this.evaluator.startPoint();
    if (slowestMoved < 0) return;
    for (const [binding, { level }] of this.known) if (level >= slowestMoved) this.known.delete(binding);
  }

  /** The names whose values this point has needed. */
  evaluated(): Binding[] {
    return [...this.known.keys()];
  }

  /** How many values a sweep has, unless it is at fault. */
  sizeOf(sweep: Sweep): number | undefined {
    this.valueOf(sweep);
    return this.sizes.get(sweep);
  }

  valueOf(binding: Binding, mention?: Reference): Use {
    let known = this.known.get(binding);
    if (!known) {
      const outerLevel = this.level;
      this.level = NO_SWEEP;
      const use = this.withoutCycle(binding, mention, () => this.compute(binding));
      known = use && { use, level: this.level };
      this.level = outerLevel;
      if (!known) return unknownUse(mention ?? nodeOf(binding));
      this.known.set(binding, known);
    }
    this.level = Math.max(this.level, known.level);
    return known.use;
  }

  /** Runs the body of a name or function, unless that is already running. */
  withoutCycle<T>(binding: Binding, mention: Reference | undefined, body: () => T): T | undefined {
    const start = this.inProgress.findIndex((frame) => frame.binding === binding);
    if (start >= 0) {
      const mentions = [...this.inProgress.slice(start + 1).map((frame) => frame.mention), mention];
      this.reportCycle(mentions.filter((each) => each !== undefined));
      return undefined;
    }
    this.inProgress.push({ binding, mention });
    const result = body();
    this.inProgress.pop();
    return result;
  }

  private reportCycle(mentions: Reference[]): void {
    // The same mention, wherever the circle was entered, so that it is reported once.
    const offsets = mentions.map((mention) => mention.$cstNode?.offset ?? 0);
    const first = offsets.indexOf(Math.min(...offsets));
    const names = [...mentions.slice(first), ...mentions.slice(0, first)].map(({ name }) => name);
    const owner = names[names.length - 1];
    const message = `${quote(owner)} depends on itself: ${[owner, ...names].join(" → ")}. Give the new value a name of its own.`;
    this.report(errorAt(nameOf(mentions[first]), "cycle", message));
  }

  private compute(binding: Binding): Use {
    if (binding.$type === "SchedulePart") {
      const schedule = this.valueOf(binding.schedule);
      return { node: schedule.node, value: schedulePart(binding.name, schedule, this.report) };
    }
    if (isSweep(binding)) return this.sweptValue(binding);
    const value = this.evaluator.evaluate(binding.value, SETTINGS.get(binding.name)?.type);
    return { node: binding.value, value };
  }

  private sweptValue(sweep: Sweep): Use {
    const level = this.bindings.sweeps.indexOf(sweep);
    this.level = Math.max(this.level, level);
    const domain = domainOf(sweep, (node, type) => this.evaluator.evaluate(node, type), this.report);
    if (!domain) return unknownUse(sweep.domain);
    const size = this.sizes.get(sweep) ?? domain.size;
    this.sizes.set(sweep, size);
    if (size === domain.size) return domain.at(this.indexes[level] ?? 0);
    const message =
      `This has ${counted(domain.size, "value")} here, but ${size} at the first point. ` +
      "Sweeps give every combination, so the length of one cannot depend on another.";
    this.report(errorAt(sweep.domain, "parameter-range", message));
    return unknownUse(sweep.domain);
  }
}

function nodeOf(binding: Binding): AstNode {
  return binding.$type === "SchedulePart" ? binding.schedule : binding;
}

function unknownUse(node: AstNode): Use {
  return { node, value: unknown(node) };
}
