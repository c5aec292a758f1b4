// The table of a company's lines, and what diversification saves.
import type { Answer, RiskModel } from "@ruin/solver";
import { isReinsured, partsOf } from "../company";
import type { CompanyFigures, Figures, LineFigures } from "../line-figures";
import { supportedDigits } from "../output/digits";
import { formatAmount, formatLevel, grouped, whyNotFound } from "../output/labels";
import type { TotalSubject } from "../totals";
import { sentences } from "./charts";
import type { CompanyView, FigureView } from "./model";

/** Of the largest figure. The smallest line's mean gets `FEWEST_DIGITS`, where `MOST_DIGITS` of the largest allow. */
const [USUAL_DIGITS, FEWEST_DIGITS, MOST_DIGITS] = [5, 3, 8];
const MOST_REASONS = 3;
const COLUMNS = ["mean", "sd", "part", "alone"] as const;
const PENDING: FigureView = { value: "…" };
const BLANK: FigureView = { value: "" };

/** Undefined while it is still to come. */
type Amount = Pick<Answer, "value" | "error"> | undefined;

export function companyView(
  subject: TotalSubject,
  { lines, company }: CompanyFigures,
  which: string,
  pending: boolean,
): CompanyView {
  const { problem, level } = subject;
  const place = lastPlace(lines, company);
  const show = (amount: Amount): FigureView => figureView(amount, place);
  const premiumOf = ({ premium }: Figures): FigureView =>
    premium === undefined ? { value: "–" } : show({ value: premium, error: 0 });
  const cellsOf = (figures: Figures): FigureView[] => [
    premiumOf(figures),
    ...COLUMNS.map((column) => show(figures[column])),
  ];
  const [sds, tails] = (["sd", "alone"] as const).map((column) => sumOf(lines.map((line) => line[column])));
  const tail = sharper(company.alone, sumOf(lines.map(({ part }) => part)));
  const saved = difference(tails, tail);
  const hasPremiums = [company, ...lines].some(({ premium }) => premium !== undefined);
  const row = (name: string, cells: FigureView[]): CompanyView["lines"][number] => ({
    name,
    cells: cells.slice(hasPremiums ? 0 : 1),
  });
  const answers = [company, ...lines].flatMap((figures) =>
    COLUMNS.flatMap((column) => figures[column] ?? []),
  );
  const reasons = [...new Set(answers.filter(({ value }) => value === null).map(whyNotFound))];
  return {
    title: `The lines by time ${formatAmount(problem.horizon)}${which}`,
    pending,
    summary: summaryOf(level, saved, tails, show),
    headings: [
      "Line",
      ...(hasPremiums ? [isReinsured(problem.model) ? "Net premium" : "Premium"] : []),
      "Mean claims",
      "Standard deviation",
      "Part in the tail",
      "Tail value at risk alone",
    ],
    lines: lines.map((line) =>
      row(line.count > 1 ? `${line.names.at(-1)} × ${line.count}` : line.names.join(" › "), cellsOf(line)),
    ),
    totals: [
      row("Lines added up", [BLANK, BLANK, show(sds), BLANK, show(tails)]),
      row("Company", [premiumOf(company), ...[company.mean, company.sd, tail, tail].map(show)]),
      row("Diversification saves", [BLANK, BLANK, show(difference(sds, company.sd)), BLANK, show(saved)]),
    ],
    notes: [
      sentences([
        `The tail is the worst ${formatLevel(1 - level)} of totals. The lines' parts add up to the company's tail value at risk.`,
        ...describeTerms(problem.model, hasPremiums && lines.some(({ premium }) => premium === undefined)),
      ]),
      sentences([
        `A figure without ± is right to within ${formatAmount(10 ** place)}.`,
        answers.some(({ errorKind }) => errorKind === "confidence") &&
          "Some are simulated, with 95% intervals.",
      ]),
      ...reasons.slice(0, MOST_REASONS).map((reason) => `No value: ${reason}`),
    ],
  };
}

function describeTerms(model: RiskModel, lacksPremiums: boolean): (string | false)[] {
  const wholes = partsOf(model).filter(({ lines }) => lines);
  const hasOwn = (kind: "loading" | "other"): boolean =>
    wholes.some(({ premium }) => premium && (premium.kind === "loading") === (kind === "loading"));
  const hasOwnTreaty = wholes.some(({ reinsurance }) => isReinsured({ reinsurance }));
  return [
    isReinsured(model) ? "All figures are net of reinsurance." : "There is no reinsurance.",
    hasOwnTreaty && "A treaty over several lines is counted in each, also where the line stands alone.",
    hasOwn("loading") && "A loading over several lines replaces their own premiums.",
    lacksPremiums &&
      (hasOwn("other")
        ? "A premium over several lines is not split among them."
        : "Not every line has a premium."),
  ];
}

function summaryOf(
  level: number,
  saved: Amount,
  added: Amount,
  show: (amount: Amount) => FigureView,
): string {
  const measure = `the lines' tail values at risk at ${formatLevel(level)}`;
  if (!saved || !added) return `What diversification saves of ${measure}: …`;
  if (saved.value === null || saved.error === null || !added.value) return "";
  const { value, error } = show(saved);
  if (saved.value <= saved.error)
    return `Diversification saves nothing of ${measure}, as far as the errors show.`;
  const share = (100 * saved.value) / added.value;
  const doubt = (100 * saved.error + share * (added.error ?? 0)) / added.value;
  const percent = doubt < 0.5 && share >= 1 ? `, or about ${Math.round(share)}%,` : "";
  return `Diversification saves ${value}${error ? ` ${error}` : ""}${percent} of ${measure}.`;
}

/** The power of ten that all figures are rounded to, so that their columns can be read down. */
function lastPlace(lines: readonly LineFigures[], company: Figures): number {
  const decade = (size: number): number => Math.floor(Math.log10(size));
  const sizes = [
    company.premium,
    company.mean?.value,
    company.sd?.value,
    ...lines.flatMap(({ premium, mean }) => [premium, mean?.value]),
  ]
    .map((size) => Math.abs(size ?? 0))
    .filter((size) => size > 0);
  if (sizes.length === 0) return -2;
  const [least, most] = [decade(Math.min(...sizes)), decade(Math.max(...sizes))];
  return Math.max(most - MOST_DIGITS, Math.min(most - USUAL_DIGITS, least - FEWEST_DIGITS)) + 1;
}

function figureView(amount: Amount, place: number): FigureView {
  if (!amount) return PENDING;
  const { value, error } = amount;
  if (value === null) return { value: "no value" };
  if (error === null) return { value: formatAmount(value, FEWEST_DIGITS), error: "error unknown" };
  const unit = 10 ** place;
  if (error <= unit / 2)
    return {
      value: grouped((Math.round(value / unit) * unit + 0).toFixed(Math.min(100, Math.max(0, -place)))),
    };
  const printed = supportedDigits(value, error);
  return { value: grouped(printed.value), error: `± ${grouped(printed.error ?? "")}` };
}

function sumOf(amounts: readonly Amount[]): Amount {
  if (amounts.includes(undefined)) return undefined;
  const total = (key: "value" | "error"): number | null => {
    const sum = amounts.reduce((soFar, amount) => soFar + (amount?.[key] ?? NaN), 0);
    return Number.isNaN(sum) ? null : sum;
  };
  return { value: total("value"), error: total("error") };
}

function sharper(one: Amount, other: Amount): Amount {
  return !one || (other?.error ?? Infinity) < (one.error ?? Infinity) ? other : one;
}

function difference(whole: Amount, part: Amount): Amount {
  return sumOf([whole, part && { error: part.error, value: part.value === null ? null : -part.value }]);
}
