// The table of a company's lines, and what diversification saves.
import { treatiesOf, withoutSharedCovers, type RiskModel } from "@ruin/solver";
import { isReinsured, partsOf, paysReinstatements } from "../company";
import type { CompanyFigures, Figures, LineFigures } from "../line-figures";
import { describeFigures, figureView, lastPlace, type Amount } from "../output/figures";
import { formatAmount, formatLevel, whyNotFound } from "../output/labels";
import type { TotalSubject } from "../totals";
import { sentences } from "./charts";
import type { CompanyView, FigureView } from "./model";

const MOST_REASONS = 3;
const COLUMNS = ["mean", "sd", "part", "alone"] as const;
const BLANK: FigureView = { value: "" };

export function companyView(
  subject: TotalSubject,
  { lines, company, covered }: CompanyFigures,
  which: string,
  pending: boolean,
): CompanyView {
  const { problem, level } = subject;
  const place = placeOfFigures(lines, company);
  const show = (amount: Amount): FigureView => figureView(amount, place);
  const premiumOf = ({ premium }: Figures): FigureView => (premium === null ? { value: "–" } : show(premium));
  const cellsOf = (figures: Figures): FigureView[] => [
    premiumOf(figures),
    ...COLUMNS.map((column) => show(figures[column])),
  ];
  const [sds, tails] = (["sd", "alone"] as const).map((column) => sumOf(lines.map((line) => line[column])));
  const tail = sharper(company.alone, sumOf(lines.map(({ part }) => part)));
  const saved = difference(tails, tail);
  const hasPremiums = [company, ...lines].some(({ premium }) => premium !== null);
  const row = (name: string, cells: FigureView[]): CompanyView["lines"][number] => ({
    name,
    cells: cells.slice(hasPremiums ? 0 : 1),
  });
  const answers = [company, covered ?? {}, ...lines].flatMap((figures) =>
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
      ...(covered
        ? [
            row("With the shared treaties", [
              premiumOf(covered),
              show(covered.mean),
              show(covered.sd),
              BLANK,
              show(covered.alone),
            ]),
          ]
        : []),
    ],
    notes: [
      sentences([
        `The tail is the worst ${formatLevel(1 - level)} of totals. The lines' parts add up to the company's tail value at risk.`,
        ...describeTerms(problem.model, hasPremiums && lines.some(({ premium }) => premium === null)),
      ]),
      describeFigures(place, answers),
      ...reasons.slice(0, MOST_REASONS).map((reason) => `No value: ${reason}`),
    ],
  };
}

function describeTerms(model: RiskModel, lacksPremiums: boolean): (string | false)[] {
  const wholes = partsOf(model).filter(({ lines }) => lines);
  const hasOwn = (kind: "loading" | "other"): boolean =>
    wholes.some(({ premium }) => premium && (premium.kind === "loading") === (kind === "loading"));
  const apart = withoutSharedCovers(model);
  const shared = partsOf(apart)
    .filter(({ lines }) => lines)
    .flatMap(treatiesOf);
  const isQuoted = shared.some(({ cost }) => cost !== undefined);
  const net =
    apart === model
      ? "All figures are net of reinsurance."
      : "A treaty with yearly terms over several lines cannot be split among them. Only the last row is net of those, and every row of the other treaties.";
  return [
    isReinsured(model) ? net : "There is no reinsurance.",
    paysReinstatements(model) && "Reinstatement premiums are in neither the premium nor the claims.",
    shared.length > 0 &&
      `${apart === model ? "A" : "Any other"} treaty over several lines is counted in each, also where the line stands alone.`,
    hasOwn("loading") && "A loading over several lines replaces their own premiums.",
    lacksPremiums &&
      (hasOwn("other") || isQuoted
        ? `A ${isQuoted ? "premium or a quoted cost" : "premium"} over several lines is not split among them.`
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

function placeOfFigures(lines: readonly LineFigures[], company: Figures): number {
  return lastPlace([
    company.sd?.value,
    ...[company, ...lines].flatMap(({ premium, mean }) => [premium?.value, mean?.value]),
  ]);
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
