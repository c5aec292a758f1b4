import {
  accepts,
  type Category,
  type Entry,
  type Finding,
  type FindingCode,
  type Parameter,
  type Path,
  type Spec,
  type ValueType,
} from "../catalog/entry";
import { under } from "../catalog/findings";
import {
  categoryWord,
  code,
  describeRange,
  describeType,
  describeValue,
  series,
  suggestion,
} from "../catalog/wording";
import { MAX_DEPTH as MAX_EXPRESSION_DEPTH, MAX_NODES, shapeFault } from "../laws/time/shape";
import { isOperation } from "../laws/time/varying";
import { fixedList } from "../numerics/fixed-list";
import { formatApart, formatNumber } from "../numerics/format";
import { checkArgumentNames } from "./arguments";
import { CATALOG, entryFor } from "./catalog";

const MAX_DEPTH = 100;
const MAX_SPECS = 100_000;
const MAX_FINDINGS_IN_LIST = 20;

/** Squares and ratios of a distribution's parameters must not leave the range of a double. */
const [LEAST_PARAMETER, LARGEST_PARAMETER] = [1e-100, 1e100];

/** Where a value stands, and how messages call it. */
interface Place {
  readonly path: Path;
  readonly subject: string;
  readonly depth: number;
  /** The entry of which the value is an argument. */
  readonly owner?: string;
  /** Whether a number here, or in a distribution here, may be an expression in `t`. */
  readonly timeVarying?: boolean;
  readonly isOfDistribution?: boolean;
  /** Shared by a whole check. A value that holds itself, or the same part many times over, runs into a limit. */
  readonly budget: { specs: number; expressions: number };
}

function fault(findingCode: FindingCode, place: Place, rest: string): Finding[] {
  const message = `${place.subject[0].toUpperCase()}${place.subject.slice(1)} ${rest}`;
  return [{ code: findingCode, severity: "error", message, path: place.path }];
}

function wrongType(type: ValueType, value: unknown, place: Place, hint: string = ""): Finding[] {
  return fault("type", place, `is ${describeValue(value)}, but it must be ${describeType(type)}.${hint}`);
}

function checkNumber(
  type: "number" | "integer",
  parameter: Parameter,
  value: number,
  place: Place,
): Finding[] {
  const range = parameter.range ?? {};
  const { above = NaN, atLeast = NaN, below = NaN, atMost = NaN } = range;
  const tooLow = value <= above || value < atLeast;
  const outside = (text: string, rule: string, reason: string = ""): Finding[] =>
    fault("parameter-range", place, `is ${text}, but it must be ${rule}.${reason}`);

  if (Number.isNaN(value)) {
    return fault(
      "parameter-range",
      place,
      "is not a number. Look for 0 / 0, or the log or root of a negative number.",
    );
  }
  if (tooLow || value >= below || value > atMost) {
    const limit = tooLow ? (range.above ?? atLeast) : (range.below ?? atMost);
    const reason = tooLow && parameter.whyNotLower ? ` ${parameter.whyNotLower}` : "";
    return outside(formatApart(value, limit), describeRange(range), reason);
  }
  if (!Number.isFinite(value)) return range.infinite ? [] : outside(describeValue(value), "finite");
  const isTooSmall = above === 0 && value < LEAST_PARAMETER;
  if (place.isOfDistribution && (isTooSmall || Math.abs(value) > LARGEST_PARAMETER)) {
    const limits = `${formatNumber(LEAST_PARAMETER)} to ${formatNumber(LARGEST_PARAMETER)}`;
    return fault(
      "limit",
      place,
      `is ${formatNumber(value)}, but only sizes from ${limits} can be computed with.`,
    );
  }
  return type === "integer" && !Number.isInteger(value)
    ? outside(describeValue(value), describeType(type))
    : [];
}

/** Its values are checked later, when the horizon is known. */
function checkExpression(value: unknown, place: Place): Finding[] {
  if (!place.timeVarying) return fault("type", place, "cannot vary in time, so it must be a plain number.");
  place.budget.expressions++;
  const shape = shapeFault(value);
  if (!shape) return [];
  const size = `${MAX_NODES.toLocaleString("en")} terms, nested ${MAX_EXPRESSION_DEPTH} deep`;
  return shape.kind === "malformed"
    ? fault("type", place, 'must be a number, or an operator with its operands such as { op: "t" }.')
    : fault("limit", place, `is too large: written out in full, it may have ${size}.`);
}

function checkList(type: ValueType, parameter: Parameter, list: readonly unknown[], place: Place): Finding[] {
  if (list.length === 0) return fault("argument", place, "is an empty list, but it needs at least one item.");
  const fixed = fixedList(list);
  const isValid = (item: number): boolean => checkTyped(type, parameter, item, place).length === 0;
  if (fixed?.type === type && (type === "boolean" || (isValid(fixed.least) && isValid(fixed.most))))
    return [];
  const findings: Finding[] = [];
  for (let i = 0; i < list.length && findings.length < MAX_FINDINGS_IN_LIST; i++) {
    const item = { ...place, path: [...place.path, i], subject: `item ${i + 1} of ${place.subject}` };
    findings.push(...checkTyped(type, parameter, list[i], item));
  }
  return findings;
}

function checkTyped(type: ValueType, parameter: Parameter, value: unknown, place: Place): Finding[] {
  if (type === "number" || type === "integer") {
    if (isOperation(value)) return checkExpression(value, place);
    return typeof value === "number"
      ? checkNumber(type, parameter, value, place)
      : wrongType(type, value, place);
  }
  if (type === "number_or_distribution") {
    if (isSpec(value)) return checkCatalogValue("distribution", value, place);
    const isNumber = typeof value === "number" || isOperation(value);
    return isNumber ? checkTyped("number", parameter, value, place) : wrongType(type, value, place);
  }
  if (type === "boolean" && isOperation(value)) return fault("type", place, "cannot vary in time.");
  if (type === "boolean") return typeof value === "boolean" ? [] : wrongType(type, value, place);
  if (type === "line_name") return typeof value === "string" ? [] : wrongType(type, value, place);
  // What a line holds is checked as a model is, in settings.ts.
  if (type === "line") return isNamed(value) ? [] : wrongType(type, value, place, " It needs a `name`.");
  if (typeof type === "string") return checkCatalogValue(type, value, place);
  if ("oneOf" in type) return type.oneOf.some((word) => word === value) ? [] : wrongType(type, value, place);
  if ("oneOrListOf" in type) {
    if (!Array.isArray(value)) return checkTyped(type.oneOrListOf, parameter, value, place);
    return value.length > 0 || type.oneOrListOf === "number"
      ? checkList(type.oneOrListOf, parameter, value, place)
      : [];
  }
  return Array.isArray(value)
    ? checkList(type.listOf, parameter, value, place)
    : wrongType(type, value, place);
}

function isNamed(value: unknown): boolean {
  return typeof value === "object" && value !== null && "name" in value && typeof value.name === "string";
}

function isSpec(value: unknown): value is Spec {
  return typeof value === "object" && value !== null && "kind" in value && typeof value.kind === "string";
}

function checkCatalogValue(
  category: Category | "claims" | undefined,
  value: unknown,
  place: Place,
): Finding[] {
  const fitting = CATALOG.filter((entry) => category === undefined || accepts(category, entry.category));
  const entry = isSpec(value) ? entryFor(value, fitting) : undefined;
  if (entry) return checkEntry(entry, value as Spec, place);

  const names = fitting.map(({ name }) => name);
  if (category === undefined) {
    const hint = isSpec(value) ? suggestion(value.kind, names) : "";
    return fault(
      "type",
      place,
      `is ${describeValue(value)}, but its \`kind\` must be a name in the catalog.${hint}`,
    );
  }
  if (!isSpec(value)) return wrongType(category, value, place, ` For example: \`${fitting[0].example}\`.`);
  const other = CATALOG.find(({ name }) => name === value.kind);
  const hint = other
    ? ` ${code(other.name)} is a ${categoryWord(other.category)}.`
    : suggestion(value.kind, names);
  return wrongType(category, value, place, hint || ` The choices are ${series(names.map(code), "and")}.`);
}

function checkEntry(entry: Entry, spec: Spec, place: Place): Finding[] {
  const { budget } = place;
  // The limit has been reported, so no entry further up runs its own check on this unchecked part.
  if (budget.specs < 0) return [];
  if (--budget.specs < 0 || place.depth > MAX_DEPTH) {
    budget.specs = -1;
    return fault("limit", place, `is nested over ${MAX_DEPTH} deep, or is one of over ${MAX_SPECS} parts.`);
  }
  const given = new Map(
    Object.entries(spec).filter(([name, value]) => name !== "kind" && value !== undefined),
  );
  const expressionsBefore = budget.expressions;
  const findings = under(place.path, checkArgumentNames(entry, [...given.keys()]));
  for (const parameter of entry.parameters.filter(({ name }) => given.has(name))) {
    const argument = {
      path: [...place.path, parameter.name],
      subject: subjectOf(entry, parameter),
      timeVarying: parameter.timeVarying ?? (entry.category === "distribution" && place.timeVarying),
      depth: place.depth + 1,
      owner: entry.name,
      isOfDistribution: entry.category === "distribution",
      budget,
    };
    const range = place.owner === undefined ? undefined : parameter.rangeInside?.[place.owner];
    const applied = range ? { ...parameter, range, whyNotLower: undefined } : parameter;
    findings.push(...checkTyped(parameter.type, applied, given.get(parameter.name), argument));
  }
  if (findings.some(({ severity }) => severity === "error")) return findings;
  if (budget.expressions > expressionsBefore) return findings;
  return [...findings, ...under(place.path, entry.check?.(spec) ?? [])];
}

function subjectOf(entry: Entry, parameter: Parameter): string {
  return `the ${parameter.unnamed ? "argument" : code(parameter.name)} of ${code(entry.name)}`;
}

function top(subject: string, timeVarying?: boolean): Place {
  return { path: [], subject, depth: 0, timeVarying, budget: { specs: MAX_SPECS, expressions: 0 } };
}

/** What is wrong with a value that a varying parameter, or an item of it, takes at some time. */
export function checkAtOneTime(entry: Entry, parameter: Parameter, value: number): Finding[] {
  const isList = typeof parameter.type === "object";
  const place = top(`${isList ? "an item of " : ""}${subjectOf(entry, parameter)}`);
  return checkNumber(parameter.type === "integer" ? "integer" : "number", parameter, value, place);
}

/** What is wrong with a catalog value, at any depth. The paths start inside it. Trusts no shape. */
export function checkSpec(spec: Spec): Finding[] {
  return checkCatalogValue(undefined, spec, top("the value", true));
}

/** What is wrong with one setting or argument, which is undefined if left out. The paths start inside the value. */
export function checkValue(parameter: Parameter, value: unknown): Finding[] {
  if (value === undefined && parameter.optional) return [];
  return checkTyped(parameter.type, parameter, value, top(code(parameter.name), parameter.timeVarying));
}
