import type { ScenarioPlan } from "@ruin/language";
import { contentKey, dataDistributionsIn, fitted, lawOf, writeDistribution, type Fit } from "@ruin/solver";
import { groupBy } from "../group-by";
import type { ChartPoint, ChartView, SeriesView } from "./model";

const MOST_CHARTS = 3;
const MOST_FITS = 5;
/** At most this many points for each tenfold fall in the probability, and as many across the sizes. */
const POINTS_PER_DECADE = 30;
const CURVE_STEPS = 120;
/** A curve goes this many times beyond the largest size, and this many times under the rarest. */
const [REACH, DEPTH] = [2, 10];

/** The fitted tails against their data. Fits to the same values share a chart. */
export function tailCharts({ points }: ScenarioPlan): ChartView[] {
  const specs = points
    // A point without any answer may have a fit without a result.
    .filter(({ refusals }) => !refusals?.every(Boolean))
    .flatMap(({ problem }) => dataDistributionsIn(problem.model))
    .filter((spec) => spec.kind === "fit");
  const distinct = groupBy(specs, contentKey).map(([spec]) => spec);
  const groups = groupBy(distinct, ({ data, above = 0 }) => contentKey([data, above]));
  const more = groups.length > MOST_CHARTS ? ` Showing ${MOST_CHARTS} of ${groups.length} sets of data.` : "";
  return groups.slice(0, MOST_CHARTS).map((fits, index) => {
    const chart = tailChart(fits, `tail-${index + 1}`);
    return { ...chart, caption: chart.caption + more };
  });
}

function tailChart(fits: readonly Fit[], id: string): ChartView {
  const { used, above } = fitted(fits[0]);
  const best = [...fits].sort((a, b) => fitted(a).aic - fitted(b).aic).slice(0, MOST_FITS);
  const observed = observedTail(used);
  const results = best.map(
    (fit) => `${writeDistribution(fitted(fit).distribution, 4)}, AIC ${fitted(fit).aic.toFixed(1)}.`,
  );
  const caption = [
    `${used.length.toLocaleString("en")} values${above ? ` of at least ${above}` : ""}${observed.length < used.length ? ", thinned for drawing" : ""}.`,
    ...results,
    best.length < fits.length && `Showing the best ${best.length} of ${fits.length} fits.`,
  ];
  return {
    id,
    title: "Fitted tail against the data",
    xLabel: "Size",
    yLabel: "Share at least this large",
    logarithmic: true,
    series: [
      ...best.map((fit, colour) => ({ ...fittedTail(fit, observed[0].x, used), colour })),
      { label: "Data", points: observed, role: "scattered" },
    ],
    caption: caption.filter(Boolean).join(" "),
  };
}

function point(x: number, y: number, marked: boolean): ChartPoint {
  return { x, y, text: String(Number(y.toPrecision(3))), marked };
}

/** Keeps the largest sizes, and of the others those that the eye can tell apart. A size of 0 has no place on the axis. */
function observedTail(sizes: Float64Array): ChartPoint[] {
  const count = sizes.length;
  const least = sizes.find((size) => size > 0);
  const taller = 10 ** (1 / POINTS_PER_DECADE);
  const narrower = (sizes[count - 1] / (least ?? 1)) ** (1 / POINTS_PER_DECADE);
  const points: ChartPoint[] = [];
  let [lastSize, lastShare] = [Infinity, 0];
  for (let i = count - 1; i >= 0 && sizes[i] > 0; i--) {
    if (i > 0 && sizes[i - 1] === sizes[i]) continue;
    const share = (count - i) / count;
    if (share < lastShare * taller && sizes[i] * narrower > lastSize && sizes[i] !== least) continue;
    [lastSize, lastShare] = [sizes[i], share];
    points.push(point(lastSize, share, true));
  }
  return points.reverse();
}

function fittedTail(fit: Fit, from: number, sizes: Float64Array): SeriesView {
  const law = lawOf(fit);
  const end = Math.min(REACH * sizes[sizes.length - 1], law.upperQuantile(1 / (DEPTH * sizes.length)));
  const xs = Array.from(
    { length: CURVE_STEPS + 1 },
    (_, step) => from * (end / from) ** (step / CURVE_STEPS),
  );
  return {
    label: fit.family,
    points: xs.map((x) => point(x, law.survival(x), false)).filter(({ y }) => y > 0),
  };
}
