// The order of the treaties in a list, whose entries are each valid.
import type { Finding, Path } from "../catalog/entry";
import { argumentError, limitError } from "../catalog/findings";
import type { LayerTerms } from "../laws/retained/treaty";
import {
  cedesNothing,
  entriesOf,
  MOST_TREATIES,
  stagesOf,
  treatiesOf,
  type Treaty,
} from "../model/reinsurance";
import type { RiskModel } from "../model/risk-model";
import { TIE } from "../numerics/common-unit";
import { formatApart, formatNumber } from "../numerics/format";
import { topOf } from "../process/reinsurance/per-claim";
import { inLine, placeOfLine, TOP, type LinePlace } from "./lines";

interface Written {
  readonly treaty: Treaty;
  readonly path: Path;
}

export function checkProgrammes(model: RiskModel, place: LinePlace = TOP): Finding[] {
  return [
    ...(model.lines ?? []).flatMap((line, index) =>
      checkProgrammes(line, placeOfLine(place, index, line.name)),
    ),
    ...(model.reinsurance ? checkOwn(model).map((finding) => inLine(place, finding)) : []),
  ];
}

function checkOwn(model: RiskModel): Finding[] {
  const [entries, path] = [entriesOf(model), ["model", "reinsurance"]];
  if (entries.length > MOST_TREATIES)
    return [limitError(path, `The list has over ${MOST_TREATIES} treaties, which is the limit.`)];
  const written = entries.flatMap((treaty, index): Written[] =>
    treaty.kind === "none" ? [] : [{ treaty, path: entries === model.reinsurance ? [...path, index] : path }],
  );
  return [...checkOrder(written, model), ...stagesOf(written, ({ treaty }) => treaty).flatMap(checkTower)];
}

/** The name of a line, at any depth, that has a stop loss. */
function lineWithStopLoss({ lines = [] }: RiskModel): string | undefined {
  const names = lines.map((line) =>
    treatiesOf(line).some(({ kind }) => kind === "stop_loss") ? line.name : lineWithStopLoss(line),
  );
  return names.find((name) => name !== undefined);
}

function checkOrder(written: readonly Written[], model: RiskModel): Finding[] {
  const line = lineWithStopLoss(model);
  const first = line === undefined ? written.findIndex(({ treaty }) => treaty.kind === "stop_loss") : 0;
  const late = first < 0 ? undefined : written.slice(first).find(({ treaty }) => treaty.kind !== "stop_loss");
  if (!late) return [];
  const name = `\`${late.treaty.kind}\``;
  const advice =
    line === undefined
      ? "a `stop_loss`, which takes a year's total. Put the `stop_loss` last in the list."
      : `the \`stop_loss\` of the line \`${line}\`, which takes a year's total. Move the ${name} into the lines, before the \`stop_loss\`.`;
  return [argumentError(late.path, `${name} takes each claim, so it cannot follow ${advice}`)];
}

function checkTower(stage: readonly Written[]): Finding[] {
  const layers = stage
    .filter(({ treaty }) => treaty.kind === "excess_of_loss" && !cedesNothing(treaty))
    .map(({ treaty, path }) => ({ layer: treaty as LayerTerms, path }))
    .sort((a, b) => a.layer.retention - b.layer.retention);
  return layers.slice(1).flatMap(({ layer: { retention }, path }, place) => {
    const below = layers[place].layer;
    const top = topOf(below);
    if (retention >= top * (1 - TIE)) return [];
    const [start, from] = [formatApart(retention, top), formatNumber(below.retention)];
    const ways = [
      ...(top < Infinity ? [`Write \`retention: ${formatNumber(top, 12)}\` here`] : []),
      ...(retention > below.retention
        ? [`write \`limit: ${formatNumber(retention - below.retention, 12)}\` in the layer from ${from}`]
        : []),
    ];
    const advice =
      ways.join(", or ").replace(/^w/, "W") || "Give one a `limit`, and start the other above it";
    const end = top < Infinity ? `ends at ${formatApart(top, retention)}` : "has no `limit`";
    const message = `The layers of a tower may not overlap: this one starts at ${start}, and the one from ${from} ${end}. ${advice}.`;
    return [argumentError([...path, "retention"], message)];
  });
}
