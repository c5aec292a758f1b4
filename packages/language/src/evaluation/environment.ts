import { AstUtils, type AstNode } from "langium";
import { errorAt, type FaultSink, type LineTrail } from "../fault";
import { isRuinFile, isSweep, type Model, type Reference, type Sweep } from "../generated/ast";
import type { DataSummary } from "../plan";
import { blockOf, type Namespace } from "../program/namespace";
import { nameOf, placeOf } from "../syntax/place";
import { isSettingOfModel, SETTINGS } from "../vocabulary";
import { counted, quote } from "../wording";
import { Bindings, type Binding, type Context } from "./bindings";
import { domainOf, searchDomain, spanOf, type Domain, type Span } from "./domain";
import { Evaluator, type Mode } from "./evaluator";
import type { Periods } from "./periods";
import type { Resample } from "./resample";
import { schedulePart } from "./schedule";
import { unknown, type Use } from "./value";

const NO_SWEEP = -1;

/** A value with the position of the fastest sweep that it depends on. */
interface Known {
  readonly use: Use;
  readonly level: number;
}

/** How a model comes to be a line. */
interface Holding {
  readonly company: Environment;
  readonly model: Model;
  /** Where the company names it, at this point. */
  item: AstNode;
}

/** The values of names for one model in one scenario, at one sweep point at a time. Each line has its own. */
export class Environment {
  readonly bindings: Bindings;
  readonly evaluator: Evaluator;
  readonly namespace: Namespace;
  /** The columns of data that any point so far has needed. */
  readonly columnsRead: Map<object, DataSummary>;
  readonly resample?: Resample;
  readonly periods?: Periods;
  readonly model?: Model;
  /** That of the model which the scenario runs. It alone moves through the sweeps. */
  readonly top: Environment;
  readonly report: FaultSink;
  /** The place of the point in each sweep. */
  indexes: readonly number[] = [];
  private readonly lines = new Map<Model, Environment>();
  private readonly sizes = new Map<Sweep, number>();
  private readonly known = new Map<Binding, Known>();
  private level = NO_SWEEP;
  private readonly inProgress: { binding: Binding; mention?: Reference }[] = [];

  constructor(
    readonly context: Context,
    readonly mode: Mode,
    report: FaultSink,
    private readonly holding?: Holding,
  ) {
    const company = holding?.company;
    this.bindings = new Bindings(context, company?.bindings);
    this.namespace = context.namespace;
    this.model = context.model;
    this.resample = company?.resample ?? context.resample;
    this.periods = company?.periods ?? context.periods;
    this.top = company?.top ?? this;
    this.columnsRead = company?.columnsRead ?? new Map();
    this.report = holding ? (fault) => report({ ...fault, line: this.trail() }) : report;
    this.evaluator = new Evaluator(this, company?.evaluator);
  }

  get isLine(): boolean {
    return this.holding !== undefined;
  }

  /** That of a model as a line of this one, which names it at `item`. */
  line(model: Model, item: AstNode): Environment {
    let line = this.lines.get(model);
    if (!line) {
      const context = { namespace: this.namespace, model, overrides: [] };
      line = new Environment(context, this.mode, this.top.report, { company: this, model, item });
      this.lines.set(model, line);
    }
    if (line.holding) line.holding.item = item;
    return line;
  }

  trail(): LineTrail {
    if (!this.holding) return [];
    const { company, model, item } = this.holding;
    return [{ name: model.name, item: placeOf(item) }, ...company.trail()];
  }

  /** Moves to a sweep point, and forgets only the values that depend on the move. */
  moveTo(indexes: readonly number[]): void {
    if (this.holding) return this.top.moveTo(indexes);
    const slowestMoved = indexes.findIndex((index, level) => index !== (this.indexes[level] ?? 0));
    this.indexes = indexes;
    this.evaluator.startPoint();
    if (slowestMoved >= 0) this.forget(slowestMoved);
  }

  private forget(slowestMoved: number): void {
    for (const [binding, { level }] of this.known) if (level >= slowestMoved) this.known.delete(binding);
    for (const line of this.lines.values()) line.forget(slowestMoved);
  }

  /** The names whose values this point has needed. */
  evaluated(): Binding[] {
    return [...this.known.keys()];
  }

  /** How many values a sweep has, unless it is at fault. */
  sizeOf(sweep: Sweep): number | undefined {
    this.valueOf(sweep);
    return this.top.sizes.get(sweep);
  }

  /** The range of an `optimise` at this point, unless it is at fault. */
  spanOf(search: Sweep): Span | undefined {
    return spanOf(search, (node) => this.evaluator.evaluate(node), this.report);
  }

  bindingOf(mention: Reference): Binding | undefined {
    return this.readerOf(mention).bindings.get(mention.name);
  }

  valueOf(binding: Binding, mention?: Reference): Use {
    const known = this.ownerOf(binding, mention).workOut(binding, mention);
    if (!known) return unknownUse(mention ?? nodeOf(binding));
    this.level = Math.max(this.level, known.level);
    return known.use;
  }

  /** A company's `let` is worked out in each line, but `capital` in it still means the company's. */
  private readerOf(mention: Reference): Environment {
    const { holding, bindings } = this;
    if (!holding || !isSettingOfModel(mention.name) || bindings.own(mention.name)) return this;
    const block = blockOf(mention);
    const isOwn = block ? bindings.lineage.has(block) : isRuinFile(AstUtils.findRootNode(mention));
    return isOwn ? this : holding.company.readerOf(mention);
  }

  /** The sweeps and the settings of the scenario have one value for all the lines. */
  private ownerOf(binding: Binding, mention: Reference | undefined): Environment {
    if (!this.holding) return this;
    const { name } = binding;
    const isOfScenario =
      SETTINGS.has(name) && !isSettingOfModel(name) && this.bindings.setting(name) === binding;
    if (isSweep(binding) || isOfScenario) return this.top;
    return mention ? this.readerOf(mention) : this;
  }

  /** Undefined if it depends on itself. */
  private workOut(binding: Binding, mention: Reference | undefined): Known | undefined {
    let known = this.known.get(binding);
    if (!known) {
      const outerLevel = this.level;
      this.level = NO_SWEEP;
      const use = this.withoutCycle(binding, mention, () => this.compute(binding));
      known = use && { use, level: this.level };
      this.level = outerLevel;
      if (known) this.known.set(binding, known);
    }
    return known;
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
    const value = this.evaluator.evaluate(binding.value, this.namespace.settingOf(binding)?.type);
    return { node: binding.value, value };
  }

  private domainOf(sweep: Sweep): Domain | undefined {
    if (sweep.search) {
      const span = this.spanOf(sweep);
      return span && searchDomain(sweep, span, this.context.tried);
    }
    const type = this.namespace.settingOf(sweep)?.type;
    return domainOf(sweep, type, (node, wanted) => this.evaluator.evaluate(node, wanted), this.report);
  }

  private sweptValue(sweep: Sweep): Use {
    const level = this.bindings.sweeps.indexOf(sweep);
    this.level = Math.max(this.level, level);
    const domain = this.domainOf(sweep);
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
