import { expect, test } from "vitest";
import { advance } from "../../src/engines/grid/spectral/advance";
import { profileAtHorizon } from "../../src/engines/grid/spectral/frame";
import { Run } from "../../src/engines/grid/spectral/run";
import * as wasm from "../../src/numerics/kernels";
import { withoutKernels } from "../support/kernels";

const CLAIM_MASSES = [0, 0.5, 0.3, 0.2];
const TAIL = Float64Array.of(1, 0.5, 0.2);
const OUTPUTS = 40;

/** The same steps in real space, in sums of positive terms. */
function ruinByConvolution(loads) {
  let ruin = new Array(OUTPUTS + loads.length).fill(0);
  for (const load of loads) {
    const masses = [Math.exp(-load)];
    for (let n = 1; n < 70; n++)
      masses.push(
        (load / n) * [1, 2, 3].reduce((sum, j) => sum + j * CLAIM_MASSES[j] * (masses[n - j] ?? 0), 0),
      );
    const later = ruin;
    ruin = later.slice(1).map((_, j) => {
      let sum = 0;
      for (let k = 0; k < masses.length; k++) sum += masses[k] * (k > j ? 1 : later[j + 1 - k]);
      return sum;
    });
  }
  return ruin;
}

test("WebAssembly is available, so that the tests below cover it", () => {
  expect(wasm.kernels()).toBeDefined();
});

// The long runs go by the ballot theorem or by halving, with faded frequencies dropped and the rest thinned.
test.each([
  ["short and uniform", 30, () => 0.5],
  ["short and uneven", 60, (k) => (k % 7 === 0 ? 3 : 0.2 * Math.sin(k) ** 2)],
  ["long and uniform", 2500, () => 0.57],
  ["long and smooth", 2500, (k) => 0.55 + 0.05 * Math.cos(k / 900)],
])("a run that is %s stays within its noise", (name, steps, loadAt) => {
  const loads = new Float64Array(steps).map((_, k) => loadAt(k));
  const truth = ruinByConvolution(loads);
  for (const [tilt, precision] of [
    [0, 1e-8],
    [0, 1e-16],
    [0.02, 1e-16],
    [-0.002, 1e-16],
  ]) {
    const frame = { tilt, precision, deadline: Infinity };
    const pass = () =>
      advance(
        profileAtHorizon(OUTPUTS + steps, frame),
        new Run(TAIL, loads, name.endsWith("uniform")),
        frame,
      )[0];
    for (const { values, noise } of [pass(), withoutKernels(pass)]) {
      expect(noise).toBeLessThan(1e-6);
      values.forEach((value, j) => {
        const ruin = tilt < 0 ? 1 - value : value;
        expect(Math.abs(ruin - truth[j])).toBeLessThanOrEqual(noise * Math.exp(-tilt * j) + 2e-16 * steps);
      });
    }
  }
});
