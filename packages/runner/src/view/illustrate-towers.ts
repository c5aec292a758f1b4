import type { Workplace } from "../curves";
import { firstOfModels, whichPoint, type SolvedPoint } from "../solved-points";
import { findChances, showsTower, towerSubject } from "../towers";
import { isAdvice } from "../trade/marks";
import type { TowerView } from "./model";
import { towerView } from "./tower";

/** Draws the towers at once, of a point that the table advises where there is one. What it returns fills in their chances. */
export function planTowers(
  points: readonly SolvedPoint[],
  stack: (place: number, tower: TowerView) => void,
  workplace: Workplace,
): () => Promise<unknown> {
  const isAdvised = ({ rows }: SolvedPoint): boolean =>
    rows.some(({ trade }) => trade && isAdvice(trade.marks));
  const drawn = points.filter(showsTower);
  const fillers = firstOfModels([...drawn.filter(isAdvised), ...drawn]).map((point, place) => {
    const [subject, which] = [towerSubject(point), whichPoint(point, points)];
    stack(place, towerView(subject, undefined, which));
    return async () => stack(place, towerView(subject, await findChances(subject, workplace), which));
  });
  return () => Promise.all(fillers.map((fill) => fill()));
}
