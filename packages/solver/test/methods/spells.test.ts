import { describe, expect, it } from "vitest";
import { solve } from "../../src";
import { Conservation } from "../../src/engines/grid/refined/conservation";
import { compileFormula } from "../../src/laws/time/evaluate";
import { incomeCuts } from "../../src/laws/time/income-cuts";
import { spellCuts } from "../../src/laws/time/spells";
import { expectedClaimsBy } from "../../src/process/expected-claims";
import { incomeOf } from "../../src/process/income";
import { meanOverTime } from "../../src/process/mean-over-time";
import { cededStream } from "../../src/process/reinsurance/arrivals";
import { h } from "../model/time/parse";
import { expectCovers, exponential, model, RUIN } from "../support/models";

const bump = (at, width) => `exp(-((t - ${at}) / ${width})^2)`;
const step = (at, width) => `1 / (1 + exp((${at} - t) / ${width}))`;

/** With far more points than any spell here needs. */
function midpointRule(f, horizon, points = 50_000) {
  let sum = 0;
  for (let i = 0; i < points; i++) sum += f(((i + 0.5) * horizon) / points);
  return (sum * horizon) / points;
}

/**
 * Exponential claims of mean 1 end at the points of a Poisson process along the funds. So ruin is a birth and death
 * process falling under 0: it gains at the premium rate and loses at the rate of claims. By Runge and Kutta's rule.
 */
function birthAndDeathRuin(capital, premiumAt, rateAt, horizon, steps = 4000) {
  const RUINED = 40;
  let chances = new Float64Array(RUINED + 1);
  for (let k = 0; k < RUINED; k++) chances[k] = k === 0 ? Math.exp(-capital) : (chances[k - 1] * capital) / k;
  const slope = (time, p) => {
    const [up, down] = [premiumAt(time), rateAt(time)];
    return p.map((own, k) =>
      k === RUINED
        ? down * p[0]
        : up * (k > 0 ? p[k - 1] : 0) + down * (k < RUINED - 1 ? p[k + 1] : 0) - (up + down) * own,
    );
  };
  const dt = horizon / steps;
  const moved = (by, share) => chances.map((own, k) => own + share * dt * by[k]);
  for (let i = 0; i < steps; i++) {
    const a = slope(i * dt, chances);
    const b = slope((i + 0.5) * dt, moved(a, 0.5));
    const c = slope((i + 0.5) * dt, moved(b, 0.5));
    const d = slope((i + 1) * dt, moved(c, 1));
    chances = moved(
      a.map((first, k) => first + 2 * b[k] + 2 * c[k] + d[k]),
      1 / 6,
    );
  }
  return chances[RUINED];
}

describe("the cuts at spells", () => {
  it.each([
    [`1 + ${bump(4.6, 1e-6)}`, 4.6, 1e-6],
    [`1 + ${step(3.3, 1e-5)}`, 3.3, 1e-5],
    [`1 + t + 1e-4 * ${bump(7.77, 1e-3)}`, 7.77, 1e-3],
  ])("close in on that of %s from both sides", (source, at, width) => {
    const near = spellCuts(h(source), 10).filter((cut) => Math.abs(cut - at) < 30 * width);
    expect([near.some((cut) => cut < at), near.some((cut) => cut > at)]).toEqual([true, true]);
  });

  it.each(["1.05^t", "2 + sin(2 * pi * t)", "exp(0.5 * cos(2 * pi * t))"])("leave %s whole", (source) => {
    expect(spellCuts(h(source), 10)).toEqual([]);
  });

  it.each(["sqrt(t)", "log(1 + t)", "t + 0.1 * sin(2 * pi * t)"])("leave an income of %s whole", (source) => {
    expect(incomeCuts(h(source), 20)).toEqual([]);
  });
});

describe("ruin with a spell", () => {
  it.each([`1 + 3 * ${bump(5, 0.005)}`, `1 + 2 * ${step(9.9, 0.01)}`])("in a mean claim of %s", (mean) => {
    const [rate, meanAt] = [1e-9, compileFormula(h(mean))];
    // A second claim is too rare to matter.
    const truth = rate * midpointRule((t) => Math.exp(-(5 + t) / meanAt(t)), 10);
    const risk = model(5, 1, rate, exponential(h(mean)));
    expectCovers(
      solve({ model: risk, horizon: 10, quantity: RUIN, relativeAccuracy: 1e-4 }),
      truth,
      1e-7 * truth,
    );
  });

  it.each([
    ["1.2", `1 + 100 * ${bump(2.3, 0.02)}`],
    ["1.2", `200 * ${bump(1.37, 0.01)}`],
    [`0.1 + 200 * ${bump(1.3, 0.02)}`, "1"],
  ])("in a premium rate of %s and a rate of claims of %s", (premium, rate) => {
    const risk = { ...model(4, 0, h(rate), exponential(1)), premium: { kind: "rate", c: h(premium) } };
    const truth = birthAndDeathRuin(4, compileFormula(h(premium)), compileFormula(h(rate)), 4);
    expectCovers(
      solve({ model: risk, horizon: 4, quantity: RUIN, method: { kind: "lattice" } }),
      truth,
      1e-8,
    );
  });
});

describe("expected amounts", () => {
  it("count a spell that no turn gives away", () => {
    const mean = `1 + 20 * t + 0.01 * ${bump(4.6, 0.001)}`;
    const truth = 10 + 1000 + 0.01 * 0.001 * Math.sqrt(Math.PI);
    const stream = model(0, 0, 1, exponential(h(mean)));
    expect(expectedClaimsBy(stream, 10).at(10)).toBeCloseTo(truth, 10);
  });

  it("count the large claims of a spell", () => {
    const mean = h(`1 + 1000 * ${bump(4.6, 0.002)}`);
    const meanAt = compileFormula(mean);
    const truth = midpointRule((t) => meanAt(t) * Math.exp(-50 / meanAt(t)), 10, 200_000) / 10;
    expect(
      meanOverTime(model(0, 0, 1, exponential(mean)), 10, (law) => law.stopLoss(50)) / truth,
    ).toBeCloseTo(1, 6);
  });

  it.each([2130, 2799, 2799.9999, 1200])(
    "price a layer from %s that seasonal claims just reach",
    (retention) => {
      const max = h("2000 * (1 + 0.4 * sin(2 * pi * t))");
      const maxAt = compileFormula(max);
      const over = (amount, t) => Math.max(0, maxAt(t) - amount) ** 2 / (2 * maxAt(t));
      const truth = 4 * midpointRule((t) => over(retention, t) - over(retention + 1000, t), 1);
      const layer = { kind: "excess_of_loss", retention, limit: 1000, loading: 0 };
      const ceded = cededStream(model(0, 0, 4, { kind: "uniform", min: 0, max }), layer);
      expect(expectedClaimsBy(ceded, 1).at(1)).toBeCloseTo(truth, 8);
    },
  );
});

describe("the check that the slices give back the claims", () => {
  /** Equal slices, which take no notice of spells. */
  function misplaced(mean) {
    const risk = model(25, 0, 1, exponential(h(mean)));
    const income = incomeOf(risk, 10).cutAt(spellCuts(h(mean), 10));
    const conservation = new Conservation(risk, { income, scale: 1, powers: [2, 4, 6, 8] }, 1000);
    for (const factor of [1, 2, 3, 4, 6]) {
      const slices = Array.from({ length: factor }, (_, k) => ({
        start: (10 * k) / factor,
        end: (10 * (k + 1)) / factor,
      }));
      conservation.add(slices, factor);
    }
    return conservation.misplacedClaims(25);
  }

  it("finds the amount of a spell that they all miss", () => {
    expect(misplaced(`1 + 10 * ${bump(4.6, 0.02)}`)).toBeCloseTo(10 * 0.02 * Math.sqrt(Math.PI), 6);
  });

  it("passes a trend", () => {
    expect(misplaced("4 + 0.1 * t")).toBe(0);
  });
});
