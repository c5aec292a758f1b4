import type { Chart } from "chart.js";
import type { Scene } from "./scene";

const [LINE_HEIGHT, GAP] = [15, 4];

/** The upright lines of a chart. Each label has a row of its own, since two marks may be close together. */
export function drawMarks({ ctx, chartArea, scales }: Chart, { view, theme }: Scene): void {
  const marks = (view.marks ?? []).map((mark) => ({
    ...mark,
    across: Math.round(scales.x.getPixelForValue(mark.x)),
    colour: mark.isAlarm ? theme.ruined : mark.label ? theme.text : theme.muted,
  }));
  ctx.save();
  for (const { across, label, colour, isAlarm } of marks) {
    Object.assign(ctx, { strokeStyle: colour, lineWidth: label ? 2 : 1 });
    ctx.setLineDash(isAlarm ? [] : label ? [6, 3] : [2, 3]);
    ctx.beginPath();
    ctx.moveTo(across, chartArea.top);
    ctx.lineTo(across, chartArea.bottom);
    ctx.stroke();
  }
  ctx.setLineDash([]);
  Object.assign(ctx, {
    font: `11px ${theme.font}`,
    textBaseline: "top",
    textAlign: "left",
    lineJoin: "round",
  });
  marks.forEach(({ across, label, colour }, row) => {
    const { width } = ctx.measureText(label);
    // Away from the other marks where there is room, so that it is plain which line a label names.
    const fitsRight = across + GAP + width <= chartArea.right;
    const wantsLeft = marks.some((other) => other.across > across) && across - GAP - width >= chartArea.left;
    const spot = [
      fitsRight && !wantsLeft ? across + GAP : across - GAP - width,
      chartArea.top + GAP + row * LINE_HEIGHT,
    ] as const;
    Object.assign(ctx, { strokeStyle: theme.background, fillStyle: colour, lineWidth: 4 });
    ctx.strokeText(label, ...spot);
    ctx.fillText(label, ...spot);
  });
  ctx.restore();
}
