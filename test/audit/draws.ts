// Seeded choices, and formulas in time to write them in.
import { Random } from "../../packages/solver/src/numerics/random";

export const T = { op: "t" };
const binary = (op) => (left, right) => ({ op, left, right });
export const [plus, times, power, least] = ["+", "*", "^", "min"].map(binary);
export const unary = (op, operand) => ({ op, operand });

export function drawsOf(seed) {
  const random = new Random(seed, 9);
  // Round numbers make ties and fitting grids; the others put every corner off any grid.
  const isRound = random.uniform() < 0.35;
  const nice = (x) => (isRound ? Number(x.toPrecision(1)) : x);
  const between = (low, high) => low * (high / low) ** random.uniform();
  const evenly = (low, high) => low + (high - low) * random.uniform();
  /** Options are [weight, name, make]. */
  const choose = (options) => {
    let left = random.uniform() * options.reduce((sum, [weight]) => sum + weight, 0);
    const [, name, make] = options.find(([weight]) => (left -= weight) < 0);
    return { name, value: make() };
  };
  const oneOf = (...values) => values[Math.floor(random.uniform() * values.length)];
  return { nice, between, evenly, choose, oneOf };
}
