import type { SeriesView } from "@ruin/runner/view";
import type { PointStyle } from "chart.js";
import { drawPoint } from "chart.js/helpers";
import type { Theme } from "../theme";

/** So that curves differ by more than colour. */
const DASHES = [[], [8, 4], [2, 3], [10, 3, 2, 3], [14, 4], [5, 5]];
const MARKERS = ["circle", "rect", "triangle", "rectRot", "star", "crossRot"] as const;
const GUIDE_DASHES = [
  [4, 3],
  [1, 3],
  [8, 2, 1, 2],
];

export const KEY = { width: 30, height: 12 };

export interface Stroke {
  readonly colour: string;
  /** 0 for points with no line. */
  readonly width: number;
  readonly dash: number[];
  readonly opacity: number;
  readonly marker: Extract<PointStyle, string>;
  readonly radius: number;
  /** Of the marker, where that is not the colour. */
  readonly fill?: string;
}

export function strokeOf({ role, colour: place }: SeriesView, theme: Theme): Stroke {
  const own = (place ?? 0) % DASHES.length;
  const colour = place === undefined ? theme.text : theme.series[own];
  const curve = {
    colour,
    width: 2,
    dash: DASHES[own],
    opacity: 1,
    marker: MARKERS[own],
    radius: own ? 3.5 : 3,
  };
  switch (role) {
    case "scattered":
      return { ...curve, width: 0, radius: 1.5 };
    case "separate":
      return { ...curve, width: 0, radius: 4.5 };
    case "beaten":
      return { ...curve, width: 0, radius: 4, fill: theme.background };
    case "cells":
      return { ...curve, width: 0, radius: 0 };
    case "bars":
      return { ...curve, width: 0, radius: 0, opacity: 0.75 };
    case "guide":
      return {
        ...curve,
        colour: place === undefined ? theme.muted : colour,
        width: 1.5,
        dash: GUIDE_DASHES[own % GUIDE_DASHES.length],
      };
    case "ceiling":
      return { ...curve, dash: [7, 4] };
    case "paths":
      return { ...curve, colour: theme.series[0], width: 1, opacity: 0.65 };
    case "ruined":
      return { ...curve, colour: theme.ruined, width: 1.3, marker: "crossRot", radius: 5.5 };
    default:
      return curve;
  }
}

export function useStroke(
  context: CanvasRenderingContext2D,
  { colour, width, dash, opacity, fill = colour }: Stroke,
): void {
  Object.assign(context, { strokeStyle: colour, fillStyle: fill, lineWidth: width, globalAlpha: opacity });
  context.setLineDash(dash);
}

/** A sample of a series for a legend, from `x` and centred on `y`. */
export function drawKey(
  context: CanvasRenderingContext2D,
  series: SeriesView,
  theme: Theme,
  x: number,
  y: number,
): void {
  const stroke = strokeOf(series, theme);
  context.save();
  useStroke(context, stroke);
  context.beginPath();
  context.moveTo(x, y);
  context.lineTo(x + KEY.width, y);
  if (stroke.width > 0 && series.lines?.length !== 0) context.stroke();
  if (series.role === "bars")
    context.fillRect(x + KEY.width / 4, y - KEY.height / 2, KEY.width / 2, KEY.height);
  useStroke(context, { ...stroke, width: 1.5, dash: [] });
  const marker = { pointStyle: stroke.marker, radius: stroke.radius, borderWidth: 1.5, rotation: 0 };
  if (series.points.some(({ marked }) => marked)) drawPoint(context, marker, x + KEY.width / 2, y);
  context.restore();
}
