import type { Workplace } from "../curves";
import { firstOfModels, whichPoint, type SolvedPoint } from "../solved-points";
import { findChances, showsTower, towerSubject } from "../towers";
import type { TowerView } from "./model";
import { towerView } from "./tower";

/** Draws the towers at once. What it returns fills in their chances. */
export function planTowers(
  points: readonly SolvedPoint[],
  stack: (place: number, tower: TowerView) => void,
  workplace: Workplace,
): () => Promise<unknown> {
  const fillers = firstOfModels(points.filter(showsTower)).map((point, place) => {
    const [subject, which] = [towerSubject(point), whichPoint(point, points)];
    stack(place, towerView(subject, undefined, which));
    return async () => stack(place, towerView(subject, await findChances(subject, workplace), which));
  });
  return () => Promise.all(fillers.map((fill) => fill()));
}
