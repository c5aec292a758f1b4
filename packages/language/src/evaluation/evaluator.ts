import { entryFor, type Entry, type ValueType } from "@ruin/solver";
import type { AstNode } from "langium";
import { errorAt, type FaultCode, type FaultSink } from "../fault";
import type { Assignment, Chain, Conditional, Expression, Let, Prefix, Reference } from "../generated/ast";
import { LIMITS } from "../limits";
import { nameOf } from "../syntax/place";
import { entriesOf, isSettingOfModel, itemTypeOf, SETTINGS, wordsOf, type Reader } from "../vocabulary";
import { counted, quote } from "../wording";
import { hasPlainArguments, matchArguments } from "./arguments";
import { isFunction, type Binding } from "./bindings";
import { conform, conformEach, hasType } from "./conform";
import { readData, type DataContext } from "./data";
import { ListBudget, type ListContext } from "./lists/budget";
import { chooseOnEach, operateOnEach } from "./lists/element-wise";
import { prepareLists } from "./lists/in-entries";
import { PRECEDENCE } from "./operations";
import type { Periods } from "./periods";
import { meansModel, ownOf, resolve } from "./resolver";
import { Runaway } from "./runaway";
import { constant, isScalar, listValue, specValue, unknown, type Use, type Value } from "./value";

/**
 * - `scenario`: every name must have a value.
 * - `alone`: a block by itself, which may leave names to a scenario.
 * - `as-written`: the same, but the numbers behind names are unknown, since a scenario may set them again.
 */
export type Mode = "scenario" | "alone" | "as-written";

/** What an expression needs of the `Environment` in which it is read. */
interface Surroundings extends DataContext {
  readonly mode: Mode;
  readonly isLine: boolean;
  readonly periods?: Periods;
  bindingOf(mention: Reference): Binding | undefined;
  valueOf(binding: Binding, mention?: Reference): Use;
  withoutCycle<T>(binding: Binding, mention: Reference | undefined, body: () => T): T | undefined;
}

/** The arguments of the function being evaluated. */
type Locals = ReadonlyMap<string, Value>;

const NO_LOCALS: Locals = new Map();

/** Turns expressions into values. `wanted` is the type that the place takes, if known. It only serves `resolve`. */
export class Evaluator {
  private readonly work: { steps: number; stepsAtPoint: number; depth: number };
  private readonly report: FaultSink;
  private readonly lists: ListContext;

  /** A company and its lines are held to the limits together. */
  constructor(
    private readonly environment: Surroundings,
    company?: Evaluator,
  ) {
    this.report = environment.report;
    this.work = company?.work ?? { steps: 0, stepsAtPoint: 0, depth: 0 };
    this.lists = {
      report: this.report,
      budget: company?.lists.budget ?? new ListBudget(),
      periods: environment.periods,
      areNamesOpen: environment.mode === "as-written",
      spend: (steps, node) => this.spend(steps, node),
    };
  }

  startPoint(): void {
    this.work.stepsAtPoint = this.work.steps;
    this.lists.budget.startPoint();
  }

  evaluate(node: Expression, wanted?: ValueType, locals = NO_LOCALS): Value {
    this.spend(1, node);
    if (++this.work.depth > LIMITS.evaluationDepth) {
      throw new Runaway(node, `Names and calls lead more than ${LIMITS.evaluationDepth} deep to get here.`);
    }
    const value = this.dispatch(node, wanted, locals);
    this.work.depth--;
    if ("data" in value && (value.size > LIMITS.valueParts || value.depth > LIMITS.evaluationDepth)) {
      throw new Runaway(
        node,
        `Written out, this value has over ${counted(LIMITS.valueParts, "part")} or nests too deep.`,
      );
    }
    return value;
  }

  /** Evaluates a function's body for unknown arguments, to find what is wrong with every call. */
  inspect(definition: Let): void {
    const variables = definition.signature?.variables ?? [];
    this.enter(definition, variables.map(unknown));
  }

  private spend(steps: number, node: AstNode): void {
    const { work } = this;
    work.steps += steps;
    const isPointSpent = work.steps - work.stepsAtPoint > LIMITS.stepsPerPoint;
    if (isPointSpent || work.steps > LIMITS.stepsPerModel) {
      const limit = counted(isPointSpent ? LIMITS.stepsPerPoint : LIMITS.stepsPerModel, "step");
      throw new Runaway(
        node,
        `Evaluation was stopped here after ${limit}. Call fewer functions from functions.`,
      );
    }
  }

  private dispatch(node: Expression, wanted: ValueType | undefined, locals: Locals): Value {
    switch (node.$type) {
      case "NumberLiteral":
        return constant(node.value, node);
      case "BooleanLiteral":
        return constant(Number(node.value), node, "boolean");
      case "StringLiteral":
        return { type: "string", text: node.value, origin: node };
      case "Group":
        return this.evaluate(node.inner, wanted, locals);
      case "List":
        return listValue(
          node.items.map((item) => this.use(item, locals, itemTypeOf(wanted))),
          node,
        );
      case "Prefix":
        return this.prefix(node, locals);
      case "Chain":
        return this.chain(node, locals);
      case "Conditional":
        return this.conditional(node, wanted, locals);
      case "Reference":
        return node.called ? this.call(node, wanted, locals) : this.name(node, wanted, locals);
    }
  }

  private use(node: Expression, locals: Locals, wanted?: ValueType): Use {
    return { node, value: this.evaluate(node, wanted, locals) };
  }

  private prefix(node: Prefix, locals: Locals): Value {
    const operand = this.use(node.operand, locals);
    if (node.operator === "+") return conformEach(operand, "number", "A value for `+`", this.lists).value;
    return operateOnEach(node.operator === "-" ? "negate" : "not", [operand], node, this.lists);
  }

  private chain(node: Chain, locals: Locals): Value {
    const { operators, operands } = node;
    let next = 0;
    const bindsAbove = (level: number): boolean =>
      next < operators.length && PRECEDENCE[operators[next]] > level;
    const climb = (level: number): Use => {
      let left = this.use(operands[next], locals);
      while (bindsAbove(level)) {
        const op = operators[next++];
        const truth = left.value.type === "boolean" ? left.value.expression : undefined;
        const isSettled = (op === "and" && truth === 0) || (op === "or" && truth === 1);
        if (isSettled) while (bindsAbove(PRECEDENCE[op])) next++;
        else left = { node, value: operateOnEach(op, [left, climb(PRECEDENCE[op])], node, this.lists) };
      }
      return left;
    };
    return climb(0).value;
  }

  private conditional(node: Conditional, wanted: ValueType | undefined, locals: Locals): Value {
    const condition = conformEach(
      this.use(node.condition, locals),
      "boolean",
      "The condition of `if`",
      this.lists,
    );
    const branch = (holds: boolean): Use => this.use(holds ? node.ifTrue : node.ifFalse, locals, wanted);
    const { value } = condition;
    if (isScalar(value) && !value.time)
      return this.evaluate(value.expression ? node.ifTrue : node.ifFalse, wanted, locals);
    return chooseOnEach(condition, branch, node, this.lists);
  }

  private name(node: Reference, wanted: ValueType | undefined, locals: Locals): Value {
    const { name } = node;
    const { namespace, mode } = this.environment;
    const binding = this.environment.bindingOf(node);
    let value = locals.get(name);
    const model = value ? undefined : namespace.models.get(name);
    if (model && meansModel(node, ownOf(binding ?? namespace.declarationOf(name, node)), wanted))
      return { type: "model", model, origin: node };
    if (!value && !binding && this.isLeftOpen(node, wanted)) return unknown(node);
    if (!value && binding && !isFunction(binding)) value = this.environment.valueOf(binding, node).value;
    const own = value ? "value" : ownOf(binding);
    const meaning = resolve(node, own, wanted, (type) => !!value && hasType(value, type));
    switch (meaning.kind) {
      case "own":
        if (value)
          return mode === "as-written" && isScalar(value) && !locals.has(name) ? unknown(node) : value;
        hasPlainArguments(node, variablesOf(binding as Let | Assignment), false, this.report);
        return unknown(node);
      case "time":
        return { ...constant(0, node), expression: { op: "t" }, time: node };
      case "constant":
        return constant(meaning.value, node);
      case "entry":
        return specValue(meaning.entry, new Map(), node);
      case "word":
        return { type: "word", text: name, origin: node };
      case "function":
        hasPlainArguments(node, meaning.builtIn.variables, false, this.report);
        return unknown(node);
      case "data":
        // Without brackets it is an error, unless a later block gives the name a value.
        return namespace.declarationOf(name, node)
          ? this.unbound(node)
          : this.data(node, meaning.reader, locals);
      case "setting":
      case "unknown":
        return this.unbound(node);
    }
  }

  /** Whether a name that has no value in a block by itself is one that a later block gives it, and not the built-in. */
  private isLeftOpen(node: Reference, wanted: ValueType | undefined): boolean {
    const { namespace, mode } = this.environment;
    const later = mode !== "scenario" && ownOf(namespace.declarationOf(node.name, node));
    return !!later && resolve(node, later, wanted, () => true).kind === "own";
  }

  private call(node: Reference, wanted: ValueType | undefined, locals: Locals): Value {
    const binding = this.environment.bindingOf(node);
    const own = locals.has(node.name) ? "value" : ownOf(binding);
    if (!own && this.isLeftOpen(node, wanted)) return unknown(node);
    const meaning = resolve(node, own, wanted);
    const plainArguments = (): Use[] => node.args.map(({ value }) => this.use(value, locals));
    switch (meaning.kind) {
      case "own": {
        if (own !== "function") break;
        if (!hasPlainArguments(node, variablesOf(binding as Let | Assignment), false, this.report))
          return unknown(node);
        const values = plainArguments().map(({ value }) => value);
        return this.enter(binding as Let | Assignment, values, node, wanted) ?? unknown(node);
      }
      case "entry":
        return this.construct(node, meaning.entry, locals, wanted);
      case "word":
        // A place that does not take the word can say what it takes instead.
        if (wanted && !wordsOf(wanted).includes(node.name))
          return { type: "word", text: node.name, origin: node };
        this.report(
          errorAt(nameOf(node), "type", `${quote(node.name)} is a bare word, and cannot be called.`),
        );
        return unknown(node);
      case "data":
        return this.data(node, meaning.reader, locals);
      case "function": {
        const { builtIn } = meaning;
        if (!hasPlainArguments(node, builtIn.variables, builtIn.variadic, this.report)) return unknown(node);
        const args = plainArguments();
        for (const { value } of args)
          if (value.type === "list" && !value.column) this.spend(value.items.length / 10, node);
        return builtIn.apply(args, node, this.lists);
      }
      case "setting":
      case "unknown":
        return this.unbound(node);
    }
    const message = `${quote(node.name)} is a value, not a function. To multiply, write ${quote(`${node.name} * (…)`)}.`;
    this.report(errorAt(nameOf(node), "type", message));
    return unknown(node);
  }

  private enter(
    definition: Let | Assignment,
    args: Value[],
    call?: Reference,
    wanted?: ValueType,
  ): Value | undefined {
    const locals = new Map(variablesOf(definition).map((name, index) => [name, args[index]]));
    return this.environment.withoutCycle(definition, call, () =>
      this.evaluate(definition.value, wanted, locals),
    );
  }

  private construct(call: Reference, entry: Entry, locals: Locals, place?: ValueType): Value {
    const matches = matchArguments(call, entry, this.report);
    if (!matches) return unknown(call);
    const args = matches.map(([parameter, { value: node }]): [string, Use] => {
      // Whether a distribution may vary is up to the place where it is used.
      const wanted = entry.category === "distribution" ? { ...parameter, timeVarying: true } : parameter;
      const value = conform(this.use(node, locals, parameter.type), wanted, this.report);
      return [parameter.name, { node, value }];
    });
    const value = specValue(entry, prepareLists(entry, new Map(args), call, this.lists), call);
    // The family of a `fit` tells claims from arrivals. While it is unknown, the place does.
    const isOpen = place && value.args.get("family")?.value.type === "unknown";
    return { ...value, entry: entryFor(value.data, isOpen ? entriesOf(place) : undefined) ?? entry };
  }

  private data(call: Reference, reader: Reader, locals: Locals): Value {
    const matches = matchArguments(call, reader, this.report);
    if (!matches) return unknown(call);
    const args = matches.map(([parameter, { value: node }]): [string, Use] => {
      const value = conform(this.use(node, locals), parameter, this.report);
      // A scenario may set a name again, so only a file that is spelt out must be there.
      const isOpen = this.environment.mode === "as-written" && node.$type !== "StringLiteral";
      return [parameter.name, { node, value: isOpen ? unknown(node) : value }];
    });
    return readData(call, reader, new Map(args), this.environment);
  }

  /** The name is declared somewhere, or the check of names has reported it first. */
  private unbound(node: Reference): Value {
    const { name } = node;
    if (this.environment.mode !== "scenario") return unknown(node);
    const isUnshared = this.environment.isLine && isSettingOfModel(name);
    const advice = isUnshared
      ? " A line does not see its company's settings, but they may share a `let`."
      : "";
    const [code, message]: [FaultCode, string] = SETTINGS.has(name)
      ? ["missing-setting", `is used here, but not set. Add ${quote(`${name} = …`)}.${advice}`]
      : ["unknown-name", `has no value here. Add ${quote(`let ${name} = …`)}.`];
    this.report(errorAt(nameOf(node), code, `${quote(name)} ${message}`));
    return unknown(node);
  }
}

function variablesOf(definition: Let | Assignment): string[] {
  return definition.signature?.variables.map(({ name }) => name) ?? [];
}
