import type { Estimator } from "./scores";

/** For light tails: a path counts by its likelihood ratio at the claim that ruins it (Siegmund 1976). */
export const weighAtRuin: Estimator = (walker, cells, scores) => {
  const { income, slack, tieBreak } = walker.setting;
  const horizon = Math.max(...cells.map((cell) => cell.horizon));
  return () => {
    walker.start();
    let [total, roundoff] = [0, 0];
    let poorest = cells.length - 1;
    while (poorest >= 0 && walker.step() && walker.time * (1 - slack) <= horizon) {
      const { time, claim } = walker;
      const sum = total + (claim - roundoff);
      roundoff = sum - total - (claim - roundoff);
      total = sum;
      const owed = total / tieBreak[time > 0 ? 1 : 0];
      if (owed <= cells[poorest].capital) continue;
      const loss = owed - (slack > 0 ? income.onDate(time) : income.at(time));
      for (; poorest >= 0 && loss > cells[poorest].capital; poorest--) {
        if (time * (1 - slack) > cells[poorest].horizon) continue;
        walker.logRatios(scores.logRatios);
        scores.add(poorest, 1);
      }
    }
  };
};
