import type { ClaimLaw } from "../../../laws/claim-law";
import { arrivalChainOf } from "../../../process/arrival-chain";
import { expectedCount, poissonRate } from "../../../process/claim-stream";
import type { Process } from "../../../process/process";
import { chainStepper } from "./chain";
import { poissonStepper } from "./poisson";
import { remembering, type Discretiser, type Stepper } from "./stepper";

/** Makes the stepper of the model's arrivals for each law of a mixture. */
export function steppersOf(
  process: Process,
  horizon: number,
): (law: ClaimLaw, discretise: Discretiser) => Stepper {
  const chain = arrivalChainOf(process);
  if (chain) return (law, discretise) => chainStepper(law, chain, remembering(discretise));
  const [countBy, isSteady] = [expectedCount(process, horizon), poissonRate(process) !== undefined];
  return (law, discretise) => poissonStepper(law, countBy, isSteady, remembering(discretise));
}
