import { presentScenario } from "../src";
import { localPool, planOf } from "./fixtures";

export const show = async (text) => presentScenario(await planOf(text), [], { pool: localPool() });
export const number = (text) => Number(text.replace(/[,±% ]/g, ""));

// With claims of 8, a layer of 5 xs 3 pays 5 of each of the first two in a year.
export const FIRE = "premium = rate(20)  arrivals = poisson(rate: 2)  claims = constant(8)";
export const LAYER =
  "excess_of_loss(retention: 3, limit: 5, reinstatements: 1, reinstatement_premium: 100%, loading: 20%)";
/** The chances of at least so many claims. */
export const [ONE, TWO, THREE] = [1, 3, 5].map((terms) => 1 - terms * Math.exp(-2));
export const RECOVERED = 5 * (ONE + TWO);
export const INITIAL = (1.2 * RECOVERED) / (1 + ONE);
