import type { Chart } from "chart.js";
import type { Scene } from "./scene";

const [HEIGHT, GAP, LONGEST] = [12, 7, 170];
/** More names than this would hide the points. The tooltips have them all. */
const MOST_LABELS = 12;

type Box = readonly [left: number, top: number, width: number];

/** The name of each point that has one, on a side where it covers no point and no other name. Without one, it is left out. */
export function drawPointLabels({ ctx, chartArea, scales }: Chart, { series, theme }: Scene): void {
  const spots = series
    .flatMap(({ points }) => points)
    .flatMap(({ x, y, label }) =>
      label ? [{ label, x: scales.x.getPixelForValue(x), y: scales.y.getPixelForValue(y) }] : [],
    );
  if (spots.length > MOST_LABELS) return;
  const taken = spots.map(({ x, y }): Box => [x - GAP / 2, y - HEIGHT / 2, GAP]);
  const isFree = ([left, top, width]: Box): boolean =>
    left >= chartArea.left &&
    left + width <= chartArea.right &&
    top >= chartArea.top &&
    top + HEIGHT <= chartArea.bottom &&
    taken.every(([x, y, other]) => x >= left + width || left >= x + other || Math.abs(y - top) >= HEIGHT);
  ctx.save();
  Object.assign(ctx, {
    font: `11px ${theme.font}`,
    textBaseline: "top",
    textAlign: "left",
    lineJoin: "round",
  });
  Object.assign(ctx, { strokeStyle: theme.background, fillStyle: theme.text, lineWidth: 3 });
  for (const { label, x, y } of spots) {
    const text = shortened(ctx, label);
    const { width } = ctx.measureText(text);
    // Efficient points rise to the right, so the first two are the likeliest to be clear of their line.
    const places: Box[] = [
      [x + GAP, y + 2, width],
      [x - GAP - width, y - HEIGHT - 2, width],
      [x - width / 2, y + GAP, width],
      [x - GAP - width, y + 2, width],
      [x + GAP, y - HEIGHT - 2, width],
      [x + GAP, y - HEIGHT / 2, width],
      [x - GAP - width, y - HEIGHT / 2, width],
    ];
    const box = places.find(isFree);
    if (!box) continue;
    taken.push(box);
    ctx.strokeText(text, box[0], box[1]);
    ctx.fillText(text, box[0], box[1]);
  }
  ctx.restore();
}

function shortened(context: CanvasRenderingContext2D, text: string): string {
  const { width } = context.measureText(text);
  return width <= LONGEST ? text : `${text.slice(0, Math.floor((text.length * LONGEST) / width) - 1)}…`;
}
