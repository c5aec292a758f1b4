// Models from the whole catalog. Each is first drawn in units of one claim and one mean wait.
import { lawOf } from "@ruin/solver";
import { drawsOf, least, plus, power, T, times, unary } from "./draws";
import { drawSizes } from "./sizes";

function drawDependence({ between, evenly, choose, oneOf }, hasMany) {
  const archimedean = (kind) => () => ({
    kind,
    rotated: oneOf(false, true),
    tau: oneOf(between(hasMany ? 1e-2 : 1e-4, 0.1), evenly(0.1, 0.6), evenly(0.1, 0.6), evenly(0.6, 0.96)),
  });
  return choose([
    [hasMany ? 0 : 42, "independent", () => ({ kind: "independent" })],
    ...["clayton", "gumbel"].map((kind) => [1, kind, archimedean(kind)]),
    // Their factor is a count, and among many claims ruin can leap from one count to the next.
    ...["frank", "joe"].map((kind) => [hasMany ? 2 : 1, kind, archimedean(kind)]),
    [
      1,
      "gaussian",
      () => ({ kind: "gaussian", rho: oneOf(between(1e-3, 0.1), evenly(0.1, 0.8), evenly(0.8, 0.99)) }),
    ],
    [0.25, "student", () => ({ kind: "student", rho: evenly(0, 0.7), df: between(2, 30) })],
    [0.7, "comonotonic", () => ({ kind: "comonotonic" })],
    [0.7, "common_shock", () => ({ kind: "common_shock", p: evenly(0.02, 0.98) })],
    [
      0.25,
      "serial",
      () => ({ kind: "serial", copula: { kind: oneOf("frank", "clayton"), tau: evenly(-0.3, 0.5) } }),
    ],
  ]);
}

/** A function of the rate of premium and of time in mean waits. */
function drawIncome({ nice, between, evenly, choose, oneOf }, horizon) {
  const instalments = (period, t) => times(period, unary("floor", times(1 / period, t)));
  const period = nice(horizon / between(1.5, 12));
  const [share, bend, stop, swing] = [
    nice(evenly(0.1, 0.9)),
    between(0.5, 2),
    nice(horizon * evenly(0.2, 0.9)),
    oneOf(1, evenly(0.1, 1)),
  ];
  return choose([
    [12, "rate", () => undefined],
    [1, "instalments", () => (t) => instalments(period, t)],
    [1, "slope and steps", () => (t) => plus(times(1 - share, t), times(share, instalments(period, t)))],
    [1, "stopped", () => (t) => least(t, stop)],
    [0.7, "power", () => (t) => times(horizon, power(times(1 / horizon, t), bend))],
    [
      0.7,
      "seasonal",
      () => (t) => plus(t, times((swing * horizon) / 7, unary("sin", times(7 / horizon, t)))),
    ],
  ]);
}

function drawArrivals({ nice, between, evenly, choose, oneOf }, horizon, isEndless) {
  const renewal = (wait) => (money, time) => ({ kind: "renewal", wait: wait(time) });
  const [swing, shape, threshold, slower] = [
    evenly(0.1, 1),
    oneOf(2, 3, 5),
    nice(between(0.3, 3)),
    between(0.2, 3),
  ];
  const isShort = horizon < 30;
  return choose([
    [16, "poisson", () => (money, time) => ({ kind: "poisson", rate: 1 / time })],
    [
      isEndless ? 0 : 1,
      "seasonal rate",
      () => (money, time) => ({
        kind: "poisson",
        rate: times(1 / time, plus(1, times(swing, unary("sin", times(9 / (horizon * time), T))))),
      }),
    ],
    [
      isShort || isEndless ? 1 : 0,
      "Erlang waits",
      () => renewal((time) => ({ kind: "erlang", shape, scale: time / shape })),
    ],
    [
      isShort || isEndless ? 0.3 : 0,
      "lognormal waits",
      () => renewal((time) => ({ kind: "lognormal", mean: time, sd: time * swing })),
    ],
    [
      isShort || isEndless ? 1 : 0,
      "after_claim",
      () => (money, time) => ({
        kind: "after_claim",
        threshold: threshold * money,
        rate_below: 1 / time,
        rate_above: slower / time,
      }),
    ],
  ]);
}

/** A factor on a size or a rate that leaves 1 for a short time, or steps away from it steeply. */
function drawSpell({ between, evenly, choose }, horizon) {
  const [middle, width, height] = [horizon * evenly(0.05, 0.95), horizon / between(30, 1000), between(1, 15)];
  const fromMiddle = (time) => times(1 / (width * time), plus(T, -middle * time));
  const decay = (exponent) => unary("exp", times(-1, exponent));
  return choose([
    [2, "short spell", () => (time) => plus(1, times(height, decay(power(fromMiddle(time), 2))))],
    [
      1,
      "steep step",
      () => (time) => plus(1, times(height / 5, power(plus(1, decay(fromMiddle(time))), -1))),
    ],
  ]);
}

/** The part of a model that a spell, or the calendar, replaces. */
function drawSudden(draws, horizon) {
  const { choose, between } = draws;
  const spell = drawSpell(draws, horizon);
  const [shape, reserve, factor] = [between(0.5, 5), between(0.1, 2), spell.value];
  const inClaims = (claims) => () => (money, time) => ({ claims: claims(times(money, factor(time))) });
  // Powers of two add up without rounding, so claims fall exactly on the jumps of h.
  const onDates = (op) => () => (money, time, rate) => {
    const period = 2 ** Math.floor(Math.log2((horizon * time) / 3));
    return {
      // So few claims can only ruin a small capital.
      capital: reserve * money,
      arrivals: { kind: "renewal", wait: { kind: "constant", x: period } },
      premium: { kind: "schedule", h: times(rate * money, unary(op, times(1 / period, T))) },
    };
  };
  const chosen = choose([
    [2, "exponential mean", inClaims((mean) => ({ kind: "exponential", mean }))],
    [1, "gamma scale", inClaims((mean) => ({ kind: "gamma", shape, scale: times(1 / shape, mean) }))],
    [1, "uniform maximum", inClaims((mean) => ({ kind: "uniform", min: 0, max: times(2, mean) }))],
    [
      2,
      "rate",
      () => (money, time) => ({ arrivals: { kind: "poisson", rate: times(1 / time, factor(time)) } }),
    ],
    [0.3, "premium in advance", onDates("ceil")],
    [0.3, "premium in arrears", onDates("floor")],
  ]);
  const isOnDates = chosen.name.startsWith("premium");
  return {
    ...chosen,
    name: isOnDates ? `claims on dates, ${chosen.name}` : `${spell.name} in the ${chosen.name}`,
  };
}

export function drawSmallModel(seed, family) {
  const draws = drawsOf(seed);
  const { nice, between, evenly, choose, oneOf } = draws;
  const hasMany = family === "many dependent claims";
  const [sizes, dependence] = [drawSizes(draws), drawDependence(draws, hasMany)];
  const isIndependent = dependence.name === "independent";
  const span = choose(
    {
      general: [
        [12, "short", () => nice(between(0.2, 12))],
        [isIndependent ? 3 : 0.7, "long", () => nice(between(12, isIndependent ? 600 : 40))],
        [3, "endless", () => Infinity],
      ],
      "many dependent claims": [
        [6, "tens", () => nice(between(12, 100))],
        [3, "hundreds", () => nice(between(100, 1000))],
        [1, "thousands", () => nice(between(1000, 3000))],
      ],
      "sudden changes": [[1, "short", () => nice(between(2, 25))]],
    }[family],
  );
  const horizon = span.value;
  const isEndless = horizon === Infinity;
  const income = isEndless ? { name: "rate" } : drawIncome(draws, horizon);
  const arrivals = drawArrivals(draws, horizon, isEndless);
  const [retention, retained, growth, gap] = [
    nice(between(0.7, 8)),
    nice(evenly(0.3, 0.9)),
    between(1.05, 2),
    between(0.3, 2),
  ];
  const inflates = (size, time) => times(size, power(growth, times(1 / (horizon * time), T)));
  const extra = choose([
    [30, "", () => () => ({})],
    [
      2,
      "excess_of_loss",
      () =>
        ((limit) => (money) => ({
          reinsurance: {
            kind: "excess_of_loss",
            retention: retention * money,
            limit: limit * money,
            loading: 0.3,
          },
        }))(oneOf(Infinity, nice(between(2, 30)))),
    ],
    [1, "quota_share", () => () => ({ reinsurance: { kind: "quota_share", retained, loading: 0.15 } })],
    [
      horizon < 30 ? 1 : 0,
      "inflation",
      () => (money, time) => ({ claims: { kind: "gamma", shape: 2, scale: inflates(money / 2, time) } }),
    ],
    [
      horizon < 30 ? 0.5 : 0,
      "gap rule",
      () => (money, time) => ({
        claims: {
          kind: "by_gap",
          threshold: gap * time,
          long: sizes.value(money),
          short: { kind: "exponential", mean: money },
        },
      }),
    ],
  ]);
  const { mean } = lawOf(sizes.value(1));
  const typical = mean < 20 ? mean : 3;
  const rate = nice(
    typical *
      (isEndless
        ? 1 + between(0.02, 2)
        : hasMany
          ? // Further from the expected claims, so many of them make ruin all but certain or impossible.
            between(0.95, 1.5)
          : oneOf(1 + between(0.02, 1), 1 + between(0.02, 1), between(0.05, 1), between(2, 5))),
  );
  const capital = oneOf(
    0,
    nice(between(0.003, 1)),
    ...[1, 2, 3, 4].map(() => nice(between(1, 20 + 3 * Math.sqrt(Math.min(horizon, 300))))),
    nice(between(20, 300)),
    // Dependent totals spread in proportion to the number of claims, and not to its root.
    ...(hasMany ? [1, 2, 3].map(() => nice(horizon * between(0.05, 1))) : []),
  );
  const ruinWhen = oneOf("negative", "negative", "nonpositive");
  const sudden = family === "sudden changes" ? drawSudden(draws, horizon) : { value: () => ({}) };
  // Counts of claims have no unit to change.
  const hasUnit = sizes.name !== "geometric" && sizes.name !== "logarithmic";

  const inUnits = (moneyUnit, time) => {
    const money = hasUnit ? moneyUnit : 1;
    const premium = income.value
      ? { kind: "schedule", h: times(rate * money, income.value(times(1 / time, T))) }
      : { kind: "rate", c: (rate * money) / time };
    const model = {
      capital: capital * money,
      premium,
      arrivals: arrivals.value(money, time),
      claims: sizes.value(money),
      dependence: dependence.value,
      ...extra.value(money, time),
      ...sudden.value(money, time, rate),
    };
    return { model, horizon: horizon * time, ruinWhen, seed };
  };
  const label = [sizes, dependence, span, income, arrivals, extra, sudden]
    .map(({ name }) => name)
    .filter(Boolean)
    .join(", ");
  const [moneyUnit, timeUnit] = [oneOf(1, nice(between(1e-3, 1e9))), oneOf(1, nice(between(1e-3, 365)))];
  // Dates are laid out anew in each unit of time.
  const hasUnits = !sudden.name?.startsWith("claims on dates");
  return {
    family,
    label,
    inUnits: hasUnits ? inUnits : undefined,
    timeUnit,
    problem: inUnits(moneyUnit, timeUnit),
  };
}
