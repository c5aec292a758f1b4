import { lawOf, type FitEvidence, type LossSummary, type MeanExcessPoint } from "@ruin/solver";
import { align, printable, wrap } from "../output/text";
import type { Ranking } from ".";

const WIDTH = 100;
/** The chance of the large claim that is shown. */
const RARE = 1 / 200;
/** Mean excesses are shown near the sizes that these shares of the values exceed. */
const SHARES = [0.5, 0.25, 0.1, 0.05, 0.02, 0.01, 0.005, 0.001];
/** With fewer, the standard error itself is a guess. */
const FEWEST_EXCESSES = 5;

/** A message of the solver or of the reader, with the options of `ruin fit` in place of a model's arguments. */
export function inOptions(message: string): string {
  return message
    .replace(/`(column|sheet|decimal|order|above): ([^`]+)`/g, "`--$1 $2`")
    .replace(/\b(with|Remove|Lower|another) `(column|sheet|above)`/g, "$1 `--$2`")
    .replace("`censored` should hold only where", "`--limit` should be reached only where");
}

export function rankingJson({ summary, fits }: Ranking): string {
  const rows = fits.map(({ family, parameters, standardErrors, logLikelihood, aic, bic, ks, ad, notes }) => {
    return {
      family,
      parameters,
      standardErrors,
      logLikelihood,
      aic,
      bic,
      ks,
      ad,
      notes: notes.map(inOptions),
    };
  });
  return JSON.stringify({ format: 1, count: summary.count, fits: rows }, null, 2) + "\n";
}

function figure(value: number, digits: number = 4): string {
  if (value === Infinity) return "infinite";
  const size = Math.abs(value);
  if (size >= 1e9 || (size > 0 && size < 1e-4)) return value.toExponential(digits - 1).replace("e+", "e");
  return value.toLocaleString("en-US", {
    minimumSignificantDigits: digits,
    maximumSignificantDigits: digits,
  });
}

/** A count, or a number that the user gave. */
const inFull = (value: number): string => value.toLocaleString("en-US", { maximumSignificantDigits: 13 });

function whatWasFitted({ summary: { count, censored, above }, leftOut, request }: Ranking): string {
  const values = `${inFull(count)} ${count === 1 ? "value" : "values"}`;
  return [
    request.above === undefined
      ? `Fitted to ${values}.`
      : `Fitted to ${values} of at least ${inFull(above)}${leftOut > 0 ? `, which leaves out ${inFull(leftOut)}` : ""}.`,
    above > 0 && "Each law is that of the claims of at least this size.",
    censored > 0 &&
      `The limit of ${inFull(request.limit ?? 0)} censors ${inFull(censored)}, and each law is that of the losses without it.`,
  ]
    .filter(Boolean)
    .join(" ");
}

function dataRow({ mean, isCapped, count, largest, upperQuantile }: LossSummary): string[] {
  const rare = upperQuantile(RARE);
  const large = count * RARE < 1 ? "too few" : rare === undefined ? `>${figure(largest)}` : figure(rare);
  return ["the data", "", "", "", "", "", `${isCapped ? ">" : ""}${figure(mean)}`, large, ""];
}

function fitRow({ family, logLikelihood, aic, bic, ks, ad, claims }: FitEvidence): string[] {
  if (!claims) return [family, "no fit", "", "", "", "", "", ""];
  const law = lawOf(claims);
  return [
    family,
    ...[logLikelihood, aic, bic].map((value) => value?.toFixed(Math.abs(value) < 1e6 ? 1 : 0) ?? ""),
    ks?.toFixed(4) ?? "",
    ad?.toFixed(ad < 1000 ? 2 : 0) ?? "none",
    figure(law.mean),
    figure(law.upperQuantile(RARE)),
  ];
}

function parameterRow({ family, parameters, standardErrors }: FitEvidence): string[][] {
  if (!parameters) return [];
  const each = Object.entries(parameters).map(([name, value]) => {
    const error = standardErrors?.[name];
    return error
      ? `${name} ${figure(value)} ± ${figure(error, 2)}`
      : `${name} ${inFull(Number(value.toPrecision(7)))}`;
  });
  return [[family, each.join(", ")]];
}

function meanExcesses({ above, upperQuantile, meanExcess }: LossSummary): MeanExcessPoint[] {
  const rounded = SHARES.map((share) => Number((upperQuantile(share) ?? 0).toPrecision(2)));
  return [...new Set([above, ...rounded.filter((size) => size > above)])]
    .flatMap((threshold) => meanExcess(threshold) ?? [])
    .filter(({ count }) => count >= FEWEST_EXCESSES);
}

function meanExcessLines(summary: LossSummary): string[] {
  const rows = meanExcesses(summary).map(({ threshold, count, meanExcess, standardError }) => [
    inFull(threshold),
    inFull(count),
    figure(meanExcess),
    `± ${figure(standardError, 2)}`,
  ]);
  if (rows.length < 2) return [];
  const reading = summary.isCapped
    ? "The mean excesses stop at the limit, so they understate those of the losses, the more so near it."
    : "Where the mean excess starts to follow a straight line, `gpd` with that `--above` suits the tail.";
  return [...align([["threshold", "values over", "mean excess", ""], ...rows], [0, 1, 2]), "", reading];
}

export function rankingTable(ranking: Ranking): string {
  const { summary, fits } = ranking;
  const notes = [...new Set(fits.flatMap((fit) => fit.notes))];
  const marker = (note: string): string => `[${notes.indexOf(note) + 1}]`;
  const table = [
    ["family", "log-lik", "AIC", "BIC", "KS", "AD", "mean", "1 in 200", "notes"],
    dataRow(summary),
    ...fits.map((fit) => [...fitRow(fit), fit.notes.map(marker).join("")]),
  ];
  const parameters = fits.flatMap(parameterRow);
  const paragraphs = [
    [ranking.read, whatWasFitted(ranking)].flatMap((text) => wrap(printable(text), WIDTH)),
    align(table, [1, 2, 3, 4, 5, 6, 7]),
    wrap(
      "Lower AIC, BIC, KS (Kolmogorov-Smirnov) and AD (Anderson-Darling) are better. `1 in 200` is the size that one claim in 200 exceeds.",
      WIDTH,
    ),
    notes.flatMap((note) => wrap(`${marker(note)} ${inOptions(note)}`, WIDTH, "    ")),
    parameters.length > 0 ? align([["family", "parameters ± standard errors"], ...parameters]) : [],
    meanExcessLines(summary),
  ];
  return paragraphs.flatMap((lines) => (lines.length > 0 ? lines.join("\n") + "\n" : [])).join("\n");
}
