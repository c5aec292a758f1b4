import type { ChartPoint, LevelView, SeriesView } from "@ruin/runner/view";
import type { Chart, Plugin } from "chart.js";
import { clipArea, unclipArea } from "chart.js/helpers";
import { drawHeat } from "./heat";
import { drawMarks } from "./marks";
import { drawPointLabels } from "./point-labels";
import type { Scene } from "./scene";
import { strokeOf, useStroke } from "./strokes";

const BAND_OPACITY = 0.22;
/** In pixels. Gaps between narrower bars would make stripes. */
const NARROWEST_PARTED = 6;

type Spot = readonly [x: number, y: number];

/** What Chart.js does not draw itself: error bands, bars, paths, targets, marks and the cells of a heat map. */
export function layers(current: () => Scene | undefined): Plugin<"line"> {
  return {
    id: "layers",
    beforeDatasetsDraw(chart) {
      const scene = current();
      if (!scene || !chart.scales.y) return;
      if (scene.view.heat) return drawHeat(chart, scene, scene.view.heat);
      clipArea(chart.ctx, chart.chartArea);
      for (const series of scene.series) {
        useStroke(chart.ctx, strokeOf(series, scene.theme));
        if (series.lines) drawLines(chart, series.lines);
        else if (series.role === "separate") drawErrorBars(chart, series);
        else if (series.role === "bars") drawBars(chart, series);
        else if (!series.role) drawBand(chart, series);
      }
      unclipArea(chart.ctx);
    },
    afterDatasetsDraw(chart) {
      const scene = current();
      if (!scene || !chart.scales.y) return;
      drawMarks(chart, scene);
      drawPointLabels(chart, scene);
      if (!scene.view.levels?.length) return;
      const taken = scene.series.flatMap(({ points }) => points.map(({ x, y }): Spot => pixel(chart, x, y)));
      for (const level of scene.view.levels) drawLevel(chart, scene, level, taken);
    },
  };
}

function pixel({ scales }: Chart, x: number, y: number): [number, number] {
  return [scales.x.getPixelForValue(x), scales.y.getPixelForValue(y)];
}

function drawLines(chart: Chart, lines: readonly (readonly number[])[]): void {
  chart.ctx.lineJoin = "round";
  for (const line of lines) {
    chart.ctx.beginPath();
    for (let i = 0; i < line.length; i += 2) chart.ctx.lineTo(...pixel(chart, line[i], line[i + 1]));
    chart.ctx.stroke();
  }
}

function drawBand(chart: Chart, { points: own, stepped }: SeriesView): void {
  const { ctx } = chart;
  const points = stepped ? own.flatMap((point, i) => [point, { ...point, x: (own[i + 1] ?? point).x }]) : own;
  ctx.globalAlpha = BAND_OPACITY;
  ctx.beginPath();
  for (const { x, y, high } of points) ctx.lineTo(...pixel(chart, x, high ?? y));
  for (const { x, y, low } of points.toReversed()) ctx.lineTo(...pixel(chart, x, low ?? y));
  ctx.fill();
}

/** A bar is solid up to its value, and pale from there up to its error. */
function drawBars(chart: Chart, { points, barWidth = 0 }: SeriesView): void {
  const fillUpTo = (heightOf: (point: ChartPoint) => number): void => {
    for (const point of points) {
      const [left, top] = pixel(chart, point.x - barWidth / 2, heightOf(point));
      const [right, bottom] = pixel(chart, point.x + barWidth / 2, 0);
      const gap = right - left > NARROWEST_PARTED ? 1 : 0;
      chart.ctx.fillRect(Math.round(left), top, Math.round(right) - Math.round(left) - gap, bottom - top);
    }
  };
  fillUpTo(({ y }) => y);
  chart.ctx.globalAlpha = BAND_OPACITY;
  fillUpTo(({ y, high }) => high ?? y);
}

function drawErrorBars(chart: Chart, { points }: SeriesView): void {
  const { ctx } = chart;
  ctx.setLineDash([]);
  ctx.lineWidth = 1.5;
  ctx.beginPath();
  for (const { x, low, high } of points) {
    if (low === undefined || high === undefined) continue;
    const [[across, top], [, bottom]] = [pixel(chart, x, high), pixel(chart, x, low)];
    ctx.moveTo(across, top);
    ctx.lineTo(across, bottom);
    for (const end of [top, bottom]) {
      ctx.moveTo(across - 7, end);
      ctx.lineTo(across + 7, end);
    }
  }
  ctx.stroke();
}

function drawLevel(chart: Chart, scene: Scene, { y, label }: LevelView, taken: Spot[]): void {
  const { ctx, chartArea, scales } = chart;
  const { theme } = scene;
  if (!(y >= scales.y.min && y <= scales.y.max)) return;
  const height = scales.y.getPixelForValue(y);
  ctx.save();
  Object.assign(ctx, {
    strokeStyle: theme.text,
    fillStyle: theme.text,
    lineWidth: 1,
    font: `11px ${theme.font}`,
  });
  ctx.setLineDash(label ? [10, 3] : []);
  ctx.beginPath();
  ctx.moveTo(chartArea.left, height);
  ctx.lineTo(chartArea.right, height);
  ctx.stroke();
  ctx.setLineDash([]);
  const spot = clearestSpot(chart, height, ctx.measureText(label).width, taken);
  taken.push(spot);
  Object.assign(ctx, { textAlign: "center", textBaseline: "middle", lineJoin: "round" });
  Object.assign(ctx, { strokeStyle: theme.background, lineWidth: 4 });
  ctx.strokeText(label, ...spot);
  ctx.fillText(label, ...spot);
  ctx.restore();
}

/** At either end of a line, above or below it: wherever a label covers the fewest points and other labels. */
function clearestSpot(
  { chartArea: { left, right, top, bottom } }: Chart,
  height: number,
  width: number,
  taken: readonly Spot[],
): Spot {
  const spots = [left + 6 + width / 2, right - 6 - width / 2]
    .flatMap((x): Spot[] => [
      [x, height - 9],
      [x, height + 10],
    ])
    .filter(([, y]) => y > top + 5 && y < bottom - 5);
  const covered = ([x, y]: Spot): number =>
    taken.filter(([a, b]) => Math.abs(a - x) < width / 2 + 6 && Math.abs(b - y) < 11).length;
  return spots.sort((a, b) => covered(a) - covered(b))[0] ?? [left, height];
}
