import {
  areYearly,
  associationOf,
  checkSpec,
  claimsAt,
  lawOf,
  momentsOfCount,
  plainArrivals,
  variesInTime,
  type Arrivals,
  type Claims,
  type CountFit,
  type Dependence,
  type Distribution,
  type Reinsurance,
  type Spec,
} from "@ruin/solver";
import { summaryOf } from "../evaluation/lists/summaries";
import { commonestLabels } from "../evaluation/lists/texts";
import type { Vector } from "../evaluation/lists/vector";
import { numberOf, showNumber, type Value } from "../evaluation/value";
import { counted, oneLine } from "../wording";
import { paragraphs, plainText } from "./documentation";
import type { Reading, Survey } from "./uses";

/** The numbers of one value, in Markdown, by their captions. */
export type Figures = Readonly<Record<string, string>>;

const MOST_ROWS = 8;
const MOST_ITEMS = 6;
const LONGEST_TEXT = 200;

export function rounded(value: number, digits = 4): string {
  const number = Number(value.toPrecision(digits));
  const size = Math.abs(number);
  if (Number.isNaN(number)) return "unknown";
  if (size >= 1e4 && size < 1e15) return number.toLocaleString("en-US", { maximumFractionDigits: 20 });
  return showNumber(number);
}

function isValid(spec: Spec): boolean {
  return checkSpec(spec).every(({ severity }) => severity !== "error");
}

/** The distribution of a claim at time 0, unless it is at fault. */
export function initialDistribution(claims: Claims): Distribution | undefined {
  if (!isValid(claims)) return undefined;
  const initial = claimsAt({ claims }, 0);
  return initial === claims || isValid(initial) ? initial : undefined;
}

function describeTail({ tail }: ReturnType<typeof lawOf>): string {
  if (tail.kind === "bounded") return `bounded by ${rounded(tail.max)}`;
  if (tail.kind === "power") return `heavy, a power of index ${rounded(tail.index)}`;
  if (tail.kind === "heavy") return "heavy, with all moments finite";
  return `light, E exp(rX) finite for ${tail.rate === Infinity ? "all r" : `r < ${rounded(tail.rate)}`}`;
}

function distributionFigures(claims: Claims): Figures | undefined {
  const distribution = initialDistribution(claims);
  if (!distribution) return undefined;
  const law = lawOf(distribution);
  const moment = (value: number): string => (value === Infinity ? "infinite" : rounded(value));
  return {
    ...(variesInTime(claims) ? { "At time": "0" } : {}),
    Mean: moment(law.mean),
    Variance: moment(law.variance),
    "99.5% quantile": rounded(law.upperQuantile(0.005)),
    Tail: describeTail(law),
  };
}

function copulaFigures(copula: Dependence): Figures | undefined {
  const isChain = copula.kind === "serial";
  // These are figures of two claims, which allow negative dependence.
  if (!isValid(isChain ? copula : ({ kind: "serial", copula } as Spec))) return undefined;
  const { tau, lowerTail, upperTail } = associationOf(copula);
  return {
    [isChain ? "Kendall's tau of two claims in a row" : "Kendall's tau"]: rounded(tau),
    "Upper tail dependence": rounded(upperTail),
    "Lower tail dependence": rounded(lowerTail),
  };
}

function countFigures(written: Arrivals | CountFit): Figures | undefined {
  if (!isValid(written)) return undefined;
  const arrivals = written.kind === "fit" ? plainArrivals(written) : written;
  if (!areYearly(arrivals)) return undefined;
  const { mean, variance } = momentsOfCount(arrivals);
  return { "Claims in a year": rounded(mean), "Standard deviation": rounded(Math.sqrt(variance)) };
}

function written(value: Value): string | undefined {
  const number = numberOf(value);
  if (number !== undefined) return rounded(number, 10);
  if (value.type === "boolean" && !value.time) return String(value.expression === 1);
  if (value.type === "word") return value.text;
  if (value.type === "model") return value.model.name;
  if (value.type === "string")
    return `"${value.text.slice(0, LONGEST_TEXT)}${value.text.length > LONGEST_TEXT ? "…" : '"'}`;
  if (value.type !== "list" || value.column?.rows || value.whyUndefined || value.depth > 2) return undefined;
  const items = value.items.slice(0, MOST_ITEMS).map((item) => written(item.value));
  const rest = value.items.length > MOST_ITEMS ? `, … ${counted(value.items.length, "item")}` : "";
  return items.includes(undefined) ? undefined : `[${items.join(", ")}${rest}]`;
}

/** From the terms alone. What a treaty pays on average, and so its price, takes solving. */
function treatyFigures(treaty: Reinsurance): Figures | undefined {
  if (treaty.kind === "none" || !isValid(treaty)) return undefined;
  if (treaty.kind === "quota_share") return { Ceded: `${rounded(100 * (1 - treaty.retained))}%` };
  const { retention, limit = Infinity, cost } = treaty;
  const amount = (value: number): string => (value === Infinity ? "unlimited" : rounded(value, 10));
  const band =
    limit < Infinity ? `${amount(retention)} to ${amount(retention + limit)}` : `over ${amount(retention)}`;
  const isLayer = treaty.kind === "excess_of_loss";
  const uses = isLayer && limit > 0 ? (treaty.reinstatements ?? Infinity) + 1 : 1;
  return {
    [isLayer ? "Of each claim" : "Of a year's total"]: band,
    "Most paid in a year": amount(uses * limit),
    ...(cost !== undefined &&
      limit > 0 &&
      limit < Infinity && { "Rate on line": `${rounded((100 * cost) / limit)}%` }),
  };
}

function columnFigures(column: Vector): Figures {
  const { type, elements, labels, firstUndefined } = column;
  const count = elements.length.toLocaleString("en-US");
  if (elements.length === 0) return { Values: count };
  if (firstUndefined >= 0)
    return { Values: count, "First without a value": `row ${column.rows?.numbers[firstUndefined]}` };
  if (type === "boolean")
    return { Conditions: count, True: summaryOf(column, "count").toLocaleString("en-US") };
  if (labels) {
    const all = commonestLabels(column);
    const shown = all
      .slice(0, MOST_ITEMS)
      .map(({ text, count }) => `${text.slice(0, LONGEST_TEXT)} (${count.toLocaleString("en-US")})`);
    return {
      Labels: count,
      Distinct: all.length.toLocaleString("en-US"),
      Commonest: plainText(oneLine(shown.join(", "))),
    };
  }
  return {
    Values: count,
    Mean: rounded(summaryOf(column, "mean")),
    Least: rounded(summaryOf(column, "min"), 10),
    Largest: rounded(summaryOf(column, "max"), 10),
  };
}

export function figuresOf(value: Value): Figures | undefined {
  if (value.type === "spec") {
    if (!value.isWhole) return undefined;
    if (value.entry?.category === "distribution") return distributionFigures(value.data as Claims);
    if (value.entry?.category === "reinsurance") return treatyFigures(value.data as Reinsurance);
    if (value.entry?.category === "arrivals") return countFigures(value.data as Arrivals);
    return value.entry?.category === "dependence" ? copulaFigures(value.data as Dependence) : undefined;
  }
  if (value.type === "list" && value.column?.rows) return columnFigures(value.column);
  const text = written(value);
  return text === undefined ? undefined : { Value: plainText(text) };
}

/** A list where all uses agree, and otherwise a table that says which use gives what. */
export function showFigures({ readings, isComplete }: Survey<Figures>): string | undefined {
  const distinct = new Map<string, Reading<Figures>>();
  for (const reading of readings) {
    const key = JSON.stringify(reading.result);
    if (!distinct.has(key)) distinct.set(key, reading);
  }
  const rows = [...distinct.values()].slice(0, MOST_ROWS);
  if (rows.length === 0) return undefined;
  const rest = isComplete && rows.length === distinct.size ? "" : "Further sweep points are not shown.";
  if (rows.length === 1) {
    const parts = Object.entries(rows[0].result).map(([caption, text]) => `${caption}: **${text}**`);
    return paragraphs(parts.join(" · "), rest);
  }
  const differ = (key: "model" | "scenario" | "line"): boolean =>
    rows.some(({ run }) => run[key] !== rows[0].run[key]);
  const label = ({ run, point }: Reading<Figures>): string =>
    [
      differ("scenario") && run.scenario?.name,
      differ("model") && run.model?.name,
      differ("line") && run.line?.name,
      point,
    ]
      .filter(Boolean)
      .join(", ");
  const captions = [...new Set(rows.flatMap(({ result }) => Object.keys(result)))];
  const table = [
    ["Where", ...captions],
    ["", ...captions].map(() => ":--"),
    ...rows.map((row) => [plainText(label(row)), ...captions.map((caption) => row.result[caption] ?? "")]),
  ];
  return paragraphs(table.map((cells) => `| ${cells.join(" | ")} |`).join("\n"), rest);
}
