import type { ChartPoint, SeriesView } from "@ruin/runner/view";
import type { ChartDataset, ChartOptions, Scale } from "chart.js";
import { HEAT_SCALE_WIDTH } from "./heat";
import { describePlace, shortNumber, type Scene } from "./scene";
import { strokeOf } from "./strokes";

export const LAYOUT = { animation: false, maintainAspectRatio: false, parsing: false } as const;

const MOST_DECADE_LABELS = 7;
const MOST_NAMES = 12;
/** Characters across an axis, for all its names together. */
const NAME_ROOM = 60;

export function datasetOf(series: SeriesView, { theme }: Scene): ChartDataset<"line", ChartPoint[]> {
  const { colour, width, dash, marker, radius, fill } = strokeOf(series, theme);
  return {
    label: series.label,
    data: [...series.points],
    borderColor: colour,
    backgroundColor: fill ?? colour,
    showLine: width > 0 && !series.lines,
    stepped: !!series.stepped,
    borderWidth: width,
    borderDash: dash,
    borderJoinStyle: "round",
    pointStyle: marker,
    pointBorderWidth: series.role === "ruined" ? 2.2 : 1.2,
    pointRadius: series.points.some(({ marked }) => marked)
      ? series.points.map(({ marked }) => (marked ? radius : 0))
      : 0,
    pointHoverRadius: Math.max(5, radius + 1),
    clip: series.role === "guide" || series.role === "ceiling" ? 0 : 8,
  };
}

export function optionsOf(scene: Scene): ChartOptions<"line"> {
  const { view, theme, isLog } = scene;
  const axis = (text: string, isLogarithmic: boolean, names?: readonly string[], room = NAME_ROOM) =>
    ({
      ...(names ? namedAxis(names) : isLogarithmic ? LOG_AXIS : { type: "linear" as const }),
      title: { display: true, text, color: theme.text },
      grid: { color: theme.grid, drawOnChartArea: !names },
      border: { color: theme.grid },
      ticks: {
        color: theme.text,
        maxTicksLimit: isLogarithmic || names ? undefined : 7,
        maxRotation: 0,
        includeBounds: false,
        autoSkip: !names || names.length > 6,
        callback: (tick: unknown) =>
          names
            ? wrap(names[Number(tick)] ?? "", Math.max(8, room / names.length))
            : shortNumber(Number(tick)),
      },
    }) as const;
  const isLogY = !view.heat && (isLog || !!view.logarithmic);
  return {
    ...LAYOUT,
    layout: { padding: { top: 4, right: view.heat ? HEAT_SCALE_WIDTH : 4 } },
    interaction: { mode: "nearest", intersect: false, axis: view.series[0]?.role === "bars" ? "x" : "xy" },
    scales: {
      x: {
        ...axis(view.xLabel, !!view.logarithmic, view.xNames),
        ...(!view.logarithmic && !view.xNames && extent(scene)),
      },
      y: {
        ...axis(view.yLabel, isLogY, view.yNames),
        ...(view.yRange && { min: view.yRange[0], max: view.yRange[1] }),
        ...(!view.yRange &&
          !view.yNames && { afterDataLimits: (scale: Scale) => fitValues(scale, scene, isLogY) }),
      },
    },
    plugins: {
      tooltip: {
        displayColors: false,
        callbacks: {
          title: ([item]) => (item ? describePlace(view, item.raw as ChartPoint) : ""),
          label: ({ dataset, raw }) => `${dataset.label}: ${(raw as ChartPoint).text}`,
        },
      },
    },
  };
}

function extent({ view }: Scene): { min?: number; max?: number } {
  if (view.xRange) return { min: view.xRange[0], max: view.xRange[1] };
  const xs = view.series.flatMap(({ points, barWidth = 0 }) =>
    points.flatMap(({ x }) => [x - barWidth / 2, x + barWidth / 2]),
  );
  const [min, max] = [Math.min(...xs), Math.max(...xs)];
  return min < max ? { min, max } : {};
}

/** The curves, their bands and the targets set the axis. A guide may lie far above them, and does not. */
function fitValues(scale: Scale, { view, series }: Scene, isLogY: boolean): void {
  const heights = [
    ...series.flatMap(({ role, points }) =>
      role === "guide" ? [] : points.flatMap(({ y, low, high }) => [isLogY ? y : (low ?? y), high ?? y]),
    ),
    ...(view.levels ?? []).map(({ y }) => y),
    ...(isLogY || view.fitsData ? [] : [0]),
  ].filter((y) => Number.isFinite(y) && (!isLogY || y > 0));
  const [min, max] = [Math.min(...heights), Math.max(...heights)];
  if (isLogY && min <= max) {
    const top = decade(Math.ceil, max);
    Object.assign(scale, { min: decade(Math.floor, Math.min(min, top / 10)), max: top });
  } else if (min < max) Object.assign(scale, { min, max });
}

function decade(round: (x: number) => number, value: number): number {
  return Number(`1e${round(Number(Math.log10(value).toFixed(3)))}`);
}

const LOG_AXIS = {
  type: "logarithmic",
  /** Only powers of ten, evenly spaced, unless the axis is too short to have two. */
  afterBuildTicks(scale: Scale): void {
    const [first, last] = [Math.ceil(Math.log10(scale.min) - 1e-9), Math.floor(Math.log10(scale.max) + 1e-9)];
    if (!(last > first && last - first < Infinity)) return;
    const step = Math.ceil((last - first + 1) / MOST_DECADE_LABELS);
    scale.ticks = [];
    for (let power = last; power >= first; power -= step)
      scale.ticks.unshift({ value: Number(`1e${power}`) });
  },
} as const;

function namedAxis(names: readonly string[]): {
  type: "linear";
  min: number;
  max: number;
  afterBuildTicks(scale: Scale): void;
} {
  const step = Math.ceil(names.length / MOST_NAMES);
  return {
    type: "linear",
    min: -0.5,
    max: names.length - 0.5,
    afterBuildTicks(scale) {
      scale.ticks = names.map((_, value) => ({ value })).filter(({ value }) => value % step === 0);
    },
  };
}

/** In up to three lines. The tooltip has the whole name. */
function wrap(name: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of name.split(/(?<=[ (])/)) {
    if (lines.length > 0 && (lines[lines.length - 1] + word).length <= width) lines[lines.length - 1] += word;
    else lines.push(word);
  }
  const cut = lines
    .slice(0, 3)
    .map((line) => (line.length > width + 4 ? `${line.slice(0, width + 2)}…` : line.trim()));
  if (lines.length > 3) cut[2] += "…";
  return cut;
}
