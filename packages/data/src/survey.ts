// Which columns hold amounts and which dates, judged from their headers and first rows.
import { isAmount, isMissing, readAmount } from "./amount";
import type { Table } from "./body";
import { FIELD_ORDERS, readDate } from "./date";
import { namesAmounts, namesNumbering, words } from "./header-words";
import type { Heading, Layout } from "./layout";
import { isSeries } from "./mistaken-column";
import { filledCells, letterOf, named, type Cell } from "./sheet";
import { hasTotalLabel } from "./totals/marks";

export interface SurveyedColumn {
  /** Absent in a text file. */
  readonly sheet?: string;
  /** As a request names it: by its header, or by its letter where that is not its own. */
  readonly column: string;
  /** Its first few cells. */
  readonly examples: readonly string[];
  /** Whether no other column is clearly likelier. Where several are, only the user can choose. */
  readonly isLikely: boolean;
}

/** Likeliest first. */
export interface Survey {
  readonly amounts: readonly SurveyedColumn[];
  readonly dates: readonly SurveyedColumn[];
}

/** Its whole part is a class, which clearly outranks those below it. Its fraction only orders a class. */
type Score = number;

const EXAMPLES = 3;
/** Leaves room for totals and notes among the dates of a short table. */
const DATE_SHARE = 0.7;
/** Whole numbers that are mostly below this count people or payments. Nobody keeps claims so coarsely. */
const SMALL_COUNT = 20;

const LOSS_NAME =
  /schaden|schade|sinistre|siniestro|szkod|skade|škod|damage|indemn|payment|payout|ultimate|claim$/i;
const BETTER_LOSS_NAME = /(?<!un|non-?|not )(?:adjusted|indexed)|incurred|ultimate|total|gross/i;
const OTHER_FIGURE_NAME =
  /deductible|retention|limit|premium|prämie|selbstbehalt|franchise|sum insured|insured (?:value|sum|amount)|exposure|\b(?:rate|ratio|share|factor|percent|lat|lon|latitude|longitude|weight)\b|%/i;
const COUNT_NAME =
  /\b(?:count|number of|no\.? of|deaths?|fatalities|injur\w+|age|days|months?|quarter|zip|postcode|plz|phone)\b|anzahl/i;
const DATE_NAME =
  /(?<!to[ -])\bdate|datum|\b(?:year|yr|ay|uwy|day|month|period|time|times|when|dol|dt)\b|jahr|année|fecha|año|dato|\b(?:data|anno|rok|jaar|år|tag)\b/iu;
const EVENT_DATE_NAME =
  /loss|occur|accident|event|incident|begin|schaden|sinistre|survenance|\b(?:dol|ay)\b/i;
const LATER_DATE_NAME = /report|notif|paid|pay|settle|clos|\bend\b|updat|melde|zahl/i;
const UNRELATED_DATE_NAME =
  /birth|\bdob\b|geburt|built|construct|incept|expir|policy|underwrit|vehicle|model|valuation|as (?:at|of)/i;

function cellsOf({ body }: Layout, { index }: Heading): Cell[] {
  return filledCells(body, index).filter((cell) => !isMissing(cell));
}

function dateScore(layout: Layout, heading: Heading): Score | undefined {
  const name = words(heading.name);
  const claims = { ...layout, body: layout.body.filter((row) => !hasTotalLabel(row)) };
  const cells = cellsOf(claims.body.length > 0 ? claims : layout, heading);
  const dates = cells
    .flatMap((cell) => readDate(cell ?? "") ?? [])
    .filter((date) => FIELD_ORDERS.some((order) => !Number.isNaN(date[order])));
  if (dates.length <= DATE_SHARE * cells.length) return undefined;
  if (heading.isNumeric && !DATE_NAME.test(name)) {
    // Amounts and claim numbers may pass for serial numbers, and some of them for years.
    const isDateLike = dates.length === cells.length && dates.every(({ isSerial }) => !isSerial);
    const isRound = cells.every((cell) => Number(cell) % 50 === 0);
    if (!isDateLike || isRound || namesAmounts(name) || namesNumbering(name)) return undefined;
  }
  // `Paid in year` is no date, even if most amounts could be serial numbers.
  if (dates.some(({ isSerial }) => isSerial) && dates.length < cells.length && namesAmounts(name))
    return undefined;
  if (UNRELATED_DATE_NAME.test(name)) return 0;
  const rank = LATER_DATE_NAME.test(name) ? 1 : EVENT_DATE_NAME.test(name) ? 3 : 2;
  return rank + (dates.every(({ unit }) => unit === "day") ? 0.5 : 0);
}

function amountScore(layout: Layout, heading: Heading): Score | undefined {
  const cells = cellsOf(layout, heading).filter(isAmount);
  if (!heading.isNumeric || cells.length === 0 || dateScore(layout, heading) !== undefined) return undefined;
  const name = words(heading.name);
  const isNamedSo = namesAmounts(name) || LOSS_NAME.test(name);
  const texts = cells.map((cell) => String(cell).trim());
  if (layout.headings.length > 1 && texts.every((text) => /^\d+(?:\.0)?$/.test(text))) {
    if (namesNumbering(name) || COUNT_NAME.test(name)) return undefined;
    const isSmall = texts.filter((text) => Number(text) < SMALL_COUNT).length > texts.length / 2;
    // `Claim` may number the claims, and `Claims` count them.
    if (isSmall || isSeries(texts)) return isNamedSo ? 0 : undefined;
  }
  if (OTHER_FIGURE_NAME.test(name) || (!isNamedSo && (COUNT_NAME.test(name) || namesNumbering(name))))
    return 0;
  const hasCurrency = cells.some((cell) => readAmount(cell)?.currency);
  return (isNamedSo ? 2 : 1) + (BETTER_LOSS_NAME.test(name) ? 0.5 : 0) + (hasCurrency ? 0.25 : 0);
}

type Scorer = (layout: Layout, heading: Heading) => Score | undefined;

function scored(layout: Layout, scorer: Scorer): { heading: Heading; score: Score }[] {
  return layout.headings
    .flatMap((heading) => {
      const score = scorer(layout, heading);
      return score === undefined ? [] : [{ heading, score }];
    })
    .sort((a, b) => b.score - a.score);
}

/** Likeliest first. */
export function amountHeadings(layout: Layout): Heading[] {
  return scored(layout, amountScore).map(({ heading }) => heading);
}

export function dateHeadings(layout: Layout): Heading[] {
  return scored(layout, dateScore).map(({ heading }) => heading);
}

export function textHeadings(layout: Layout): Heading[] {
  const dates = dateHeadings(layout);
  return layout.headings.filter(
    (heading) => !heading.isNumeric && !dates.includes(heading) && !cellsOf(layout, heading).every(isAmount),
  );
}

export function surveyOf(tables: readonly Table[]): Survey {
  const found = (scorer: Scorer): SurveyedColumn[] => {
    const all = tables
      .flatMap((table) => scored(table.layout, scorer).map((column) => ({ ...table, ...column })))
      .sort((a, b) => b.score - a.score);
    return all.map(({ sheet, layout, heading, score }) => ({
      ...(sheet.name !== undefined && { sheet: sheet.name }),
      column: named(layout.headings, heading.name).length === 1 ? heading.name : letterOf(heading.index),
      examples: cellsOf(layout, heading)
        .slice(0, EXAMPLES)
        .map((cell) => String(cell).trim()),
      isLikely: Math.floor(score) === Math.floor(all[0].score),
    }));
  };
  return { amounts: found(amountScore), dates: found(dateScore) };
}
