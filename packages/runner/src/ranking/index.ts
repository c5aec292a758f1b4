// Every family fitted to one column of a claims file, for `ruin fit`.
import { resolve } from "node:path";
import { DataProblem, finish, type Column, type ColumnRequest, type DataFile } from "@ruin/data";
import { openDataFile } from "@ruin/language";
import { rankFits, summaryOf, type FitEvidence, type Losses, type LossSummary } from "@ruin/solver";
import { describeData } from "../output/labels";
import { reportingThreshold } from "../starter/threshold";

/** As for a `fit` in a model. */
const LARGEST_SIZE = 1e100;

export interface RankingRequest extends ColumnRequest {
  /** As the user wrote it. */
  readonly path: string;
  readonly above?: number;
  /** A policy limit: the values that reach it are censored there. */
  readonly limit?: number;
}

export interface Ranking {
  readonly request: RankingRequest;
  /** The sentence on what was read. */
  readonly read: string;
  readonly summary: LossSummary;
  /** With any negative amounts. */
  readonly leftOut: number;
  readonly fits: readonly FitEvidence[];
  /** What is in doubt about the file, or about the request. */
  readonly warnings: readonly string[];
}

/** Messages name the arguments as a model has them. */
export function rankFile(request: RankingRequest): Ranking | { readonly problem: string } {
  const aboutFile = (rest: string): string => `\`${request.path}\` ${rest}`;
  try {
    const column = amountsOf(openDataFile(resolve(request.path)), request);
    const losses = lossesOf(column, request);
    const summary = summaryOf(losses);
    return {
      request,
      read: describeData({ file: request.path, ...column.summary }),
      summary,
      leftOut: column.values.length - summary.count,
      fits: rankFits(losses),
      warnings: [
        ...column.warnings,
        ...doubtsAboutStart(column, request),
        ...doubtsAboutLimit(column, request),
      ].map(aboutFile),
    };
  } catch (problem) {
    if (problem instanceof DataProblem) return { problem: aboutFile(problem.message) };
    throw problem;
  }
}

function amountsOf(file: DataFile, { column, sheet, decimal }: ColumnRequest): Column {
  const found = column === undefined ? finish(file.survey({ sheet, decimal })).amounts : [];
  const likely = found.filter(({ isLikely }) => isLikely);
  // Where it is not plain which column is meant, reading says what there is.
  const chosen = likely.length === 1 ? likely[0] : { column, sheet };
  return finish(file.column({ column: chosen.column, sheet: chosen.sheet, decimal }));
}

function lossesOf({ values, rows, summary }: Column, { above, limit }: RankingRequest): Losses {
  const negative = values.findIndex((value) => value < 0);
  if (negative >= 0 && above === undefined)
    throw new DataProblem(
      `has ${values[negative]} in row ${rows[negative]}, but a claim cannot be negative. Leave such rows out with \`above: 0\`.`,
    );
  if (!values.some((value) => value >= (above ?? 0)))
    throw new DataProblem(
      `has no value of ${above} or more: the largest is ${summary.largest}. Lower \`above\`.`,
    );
  if (summary.largest > LARGEST_SIZE)
    throw new DataProblem(
      `has a value of ${summary.largest}, but only sizes up to 1e100 can be computed with.`,
    );
  const data = negative < 0 ? values : Object.freeze(values.filter((value) => value >= 0));
  if (limit === undefined) return { data, above };
  // To censor a value at its own size because it is large would make the tail too heavy.
  const capped = Object.freeze(data.map((value) => Math.min(value, limit)));
  return { data: capped, above, censored: Object.freeze(data.map((value) => value >= limit)) };
}

/** Each completes a sentence that starts with the file's name. */
function doubtsAboutStart({ values }: Column, { above }: RankingRequest): string[] {
  const threshold = above === undefined ? reportingThreshold(values.filter((value) => value > 0)) : undefined;
  return threshold === undefined
    ? []
    : [
        `seems to record losses only from ${threshold}. Ignoring that can make the tail look far too light: add \`above: ${threshold}\`.`,
      ];
}

function doubtsAboutLimit({ summary: { largest } }: Column, { limit }: RankingRequest): string[] {
  if (limit === undefined || largest === limit) return [];
  return largest < limit
    ? [`has no value that reaches the limit of ${limit}: the largest is ${largest}. Nothing is censored.`]
    : [`has values of up to ${largest}, over the limit of ${limit}. They count only as at least the limit.`];
}
