import type { Chart } from "chart.js";
import type { Scene } from "./scene";

const [LINE_HEIGHT, GAP] = [13, 4];

/** The upright lines of a chart. Each word of a label has a row of its own, since marks may be close to each other and to the edge. */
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
  const words = marks.flatMap((mark) =>
    mark.label ? mark.label.split(" ").map((word) => ({ ...mark, word })) : [],
  );
  words.forEach(({ across, label, colour, word }, row) => {
    const widthOf = (text: string): number => ctx.measureText(text).width;
    const room = GAP + Math.max(...label.split(" ").map(widthOf));
    // Away from the other marks where there is room, so that it is plain which line a label names.
    const wantsLeft = marks.some((other) => other.across > across) && across - room >= chartArea.left;
    const isRight = across + room <= chartArea.right + GAP && !wantsLeft;
    const spot = [
      isRight ? across + GAP : across - GAP - widthOf(word),
      chartArea.top + GAP + row * LINE_HEIGHT,
    ] as const;
    Object.assign(ctx, { strokeStyle: theme.background, fillStyle: colour, lineWidth: 4 });
    ctx.strokeText(word, ...spot);
    ctx.fillText(word, ...spot);
  });
  ctx.restore();
}
