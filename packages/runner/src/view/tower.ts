// A programme as brokers draw it: each tower from the top down, with what the insurer keeps between its layers.
import { stagesOf, type Answer, type ChancesOfLayer, type PlacedProgramme, type Treaty } from "@ruin/solver";
import { figureView } from "../output/figures";
import { describeTreaty, formatAmount, formatLevel, whyNotFound } from "../output/labels";
import type { TowerChances, TowerSubject } from "../towers";
import { sentences } from "./charts";
import type { BandView, ChanceView, StageView, TowerView } from "./model";
import { chanceInWords } from "./sentence";

const MOST_REASONS = 3;
/** Of a chance, these say enough. One that is under `NEGLIGIBLE` needs none. */
const [DIGITS, NEGLIGIBLE] = [3, 1e-6];
/** A gap between two layers that is under this share of their height is rounding. */
const ROUNDING = 1e-9;

type Layer = Exclude<Treaty, { kind: "quota_share" }>;

/** A treaty, with its chances once they are known. */
interface Placed<Kind extends Treaty = Treaty> {
  readonly treaty: Kind;
  readonly chances?: ChancesOfLayer;
}

/** Without `chances` while they are still to come. */
export function towerView(
  { problem: { model, horizon }, programmes, available, leads }: TowerSubject,
  chances: TowerChances | undefined,
  which: string,
): TowerView {
  const answers = (chances ?? [])
    .flat()
    .flatMap((layer) => (layer ? [layer.hit, layer.runsOut ?? []].flat() : []));
  const reasons = new Set(answers.filter(({ value }) => value === null).map(whyNotFound));
  const nameOf = ({ names }: PlacedProgramme): string =>
    names.join(" › ") || (model.lines ? "All lines" : "");
  return {
    title: `The reinsurance ${horizon === 1 ? "in the first year" : `by time ${formatAmount(horizon)}`}${which}`,
    pending: !chances,
    leads,
    stages: programmes.flatMap((programme, index) => {
      const placed = programme.treaties.map((treaty, place) => ({
        treaty,
        chances: chances?.[index][place],
      }));
      return stagesOf(placed, ({ treaty }) => treaty).map((stage, place) =>
        stageView(stage, nameOf(programme), place > 0 || programme.followsLines),
      );
    }),
    notes: [
      sentences([
        "A layer is hit if it pays anything, and runs out if it pays all that it can in a year.",
        "A chance without ± is right to within 1 in its last digit. The heights are not to scale.",
        answers.some(({ errorKind }) => errorKind === "confidence") &&
          "Some chances are simulated, with 95% intervals.",
        programmes.length < available && `Showing ${programmes.length} of ${available} programmes.`,
      ]),
      ...[...reasons].slice(0, MOST_REASONS).map((reason) => `No value: ${reason}`),
    ],
  };
}

function stageView(stage: readonly Placed[], line: string, isNet: boolean): StageView {
  const [{ treaty }] = stage;
  const whole = treaty.kind === "stop_loss" ? "the year's claims" : "each claim";
  const words = isNet ? `what is left of ${whole}` : whole;
  const heading = line ? `${line}: ${words}` : words[0].toUpperCase() + words.slice(1);
  if (treaty.kind !== "quota_share") return { heading, bands: bandsOf(stage as Placed<Layer>[]) };
  const ceded = 1 - treaty.retained;
  const band = {
    name: describeTreaty(treaty),
    terms: priceOf(treaty),
    from: "",
    ceded,
    height: 0,
  };
  return { heading, bands: [band] };
}

function bandsOf(layers: readonly Placed<Layer>[]): BandView[] {
  const spans: { from: number; width: number; layer?: Placed<Layer> }[] = [];
  let top = 0;
  for (const layer of layers.toSorted((a, b) => a.treaty.retention - b.treaty.retention)) {
    const { retention, limit = Infinity } = layer.treaty;
    if (retention === Infinity || limit === 0) continue;
    if (retention > top * (1 + ROUNDING)) spans.push({ from: top, width: retention - top });
    spans.push({ from: retention, width: limit, layer });
    top = retention + limit;
  }
  if (top < Infinity) spans.push({ from: top, width: Infinity });
  const widest = Math.max(...spans.map(({ width }) => (width < Infinity ? width : 0)));
  return spans.toReversed().map(({ from, width, layer }): BandView => {
    if (!layer) return { name: "retained", terms: "", from: formatAmount(from), ceded: 0, height: 0 };
    const { treaty, chances } = layer;
    return {
      name: describeTreaty(treaty),
      terms: [...yearlyTermsOf(treaty), priceOf(treaty)].join(", "),
      from: formatAmount(from),
      ceded: 1,
      // Layers widen so fast going up that the lowest would vanish on a true scale.
      height: width < Infinity ? Math.sqrt(width / widest) : 1,
      hit: chanceView(chances?.hit),
      runsOut: chances && !chances.runsOut ? { value: "never" } : chanceView(chances?.runsOut),
    };
  });
}

function yearlyTermsOf(treaty: Layer): string[] {
  if (treaty.kind === "stop_loss") return [];
  const { aggregate_deductible: deductible, reinstatements: count = Infinity } = treaty;
  const premiums = count === 0 ? [] : [treaty.reinstatement_premium ?? 0].flat();
  const isPaid = premiums.some((share) => share > 0);
  const number = count === Infinity ? "unlimited" : count === 0 ? "no" : formatAmount(count);
  const reinstatements = `${number}${count > 0 && !isPaid ? " free" : ""} reinstatement${count === 1 ? "" : "s"}`;
  return [
    ...(deductible ? [`aggregate deductible ${formatAmount(deductible)}`] : []),
    ...(isPaid ? [`${reinstatements} at ${premiums.map(formatLevel).join(" then ")}`] : []),
    ...(!isPaid && count < Infinity ? [reinstatements] : []),
  ];
}

function priceOf({ cost, loading = 0 }: Treaty): string {
  return cost === undefined ? `loading ${formatLevel(loading)}` : `cost ${formatAmount(cost)}`;
}

function chanceView(answer?: Answer): ChanceView {
  if (!answer) return { value: "…" };
  const { value, error } = answer;
  if (value === null || error === null) return { value: "no value" };
  if (error === 0 && (value === 0 || value === 1)) return { value: `${100 * value}%`, share: value };
  if (value + error < NEGLIGIBLE) return { value: `under ${formatLevel(NEGLIGIBLE)}`, share: value };
  const place = Math.floor(Math.log10(100 * Math.min(0.5, value + error))) - DIGITS + 1;
  const printed = figureView({ value: 100 * value, error: 100 * error }, place);
  return {
    value: `${printed.value}%`,
    error: printed.error && `${printed.error}%`,
    odds: value < 0.5 ? chanceInWords(value, error) : undefined,
    share: value,
  };
}
